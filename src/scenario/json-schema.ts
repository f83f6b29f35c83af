import * as z from "zod";
import { WRITTEN_FORMS } from "./fields.js";
import { kitSchema } from "./kit-schema.js";
import { scenarioSchema } from "./schema.js";

function jsonSchemaOf(schema: z.ZodType): Record<string, unknown> {
  const { $schema: _, ...body } = z.toJSONSchema(schema, {
    io: "input",
    target: "draft-7",
    override: ({ zodSchema, jsonSchema }) => {
      const form = WRITTEN_FORMS.get(zodSchema);
      if (form) Object.assign(jsonSchema, Array.isArray(form) ? { anyOf: form.map(jsonSchemaOf) } : form);
    },
  });
  return body;
}

/** The JSON Schema of a file format, for editors. */
export function editorSchema(format: "scenario" | "kit"): Record<string, unknown> {
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: `zolab ${format}`,
    ...jsonSchemaOf(format === "kit" ? kitSchema : scenarioSchema),
  };
}
