// The thread that has run least goes first. This favours short threads without knowing how long any will take.
export const name = 'least served first';

export const priority = (thread) => thread.served;
