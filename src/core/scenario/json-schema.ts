import * as z from 'zod';
import { scenarioSchema } from '../schema/scenario.js';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** The scenario's keys, types, limits and defaults, as JSON Schema. */
export function scenarioJsonSchema(): JsonSchema {
  return z.toJSONSchema(scenarioSchema, {
    io: 'input',
    target: 'draft-7',
    unrepresentable: 'any',
    // zod leaves out the default of a field that accepts other spellings, though here it is valid input too.
    override({ zodSchema, jsonSchema }) {
      if (zodSchema instanceof z.ZodDefault) jsonSchema.default = zodSchema.def.defaultValue;
    },
  });
}

/** The keys that a mapping, or each item of a list, may have. */
export function propertiesOf(schema: JsonSchema | undefined): Record<string, JsonSchema> {
  if (!schema) return {};
  return Object.assign({}, schema.properties, ...alternativesOf(schema).map(propertiesOf));
}

/** The other forms that a value may take, and that of a list's items. */
export function alternativesOf(schema: JsonSchema): JsonSchema[] {
  return [...(schema.anyOf ?? []), ...(schema.items ? [schema.items as JsonSchema] : [])];
}
