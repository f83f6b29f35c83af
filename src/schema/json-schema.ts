import * as z from "zod";
import { FIELD_INFO } from "./fields.js";

function jsonSchemaOf(schema: z.ZodType): Record<string, unknown> {
  const { $schema: _, ...body } = z.toJSONSchema(schema, {
    io: "input",
    target: "draft-7",
    override: ({ zodSchema, jsonSchema }) => {
      const form = FIELD_INFO.get(zodSchema)?.json;
      if (form) Object.assign(jsonSchema, Array.isArray(form) ? { anyOf: form.map(jsonSchemaOf) } : form);
    },
  });
  return body;
}

/** The JSON Schema of a file format, for editors. */
export function editorSchema(format: string, schema: z.ZodType): Record<string, unknown> {
  return { $schema: "http://json-schema.org/draft-07/schema#", title: `zolab ${format}`, ...jsonSchemaOf(schema) };
}
