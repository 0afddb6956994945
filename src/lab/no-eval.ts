import * as z from 'zod';

// zod would otherwise try to compile its parsers, which the page's content policy forbids.
z.config({ jitless: true });
