// The clients of language models take `standardSchema`'s result. Their packages are large, so this test lives with
// the examples. Nothing leaves the process.
import { generateText, Output } from "ai";
import { MockLanguageModelV3 } from "ai/test";
import { defineTree, t, type NodeOf } from "kindtree";
import { standardSchema } from "kindtree/formats";
import {
  standardResponseFormat,
  standardResponsesFunction,
  standardTextFormat,
} from "openai/helpers/standard-schema";
import { expect, test } from "vitest";
import { z } from "zod";

const Form = defineTree(
  {
    form: { title: t.string().describe("Shown at the top."), parts: t.children("part").min(1) },
    group: { parts: t.children("part"), legend: t.child("note").optional().describe("Read aloud.") },
    note: { text: t.from(z.string().min(1)), tone: t.oneOf("calm", "loud", 3).default("calm") },
    input: { range: t.object({ min: t.number().optional(), max: t.number().nullable() }).optional() },
  },
  { id: "id", groups: { part: ["group", "note", "input"] }, root: "form" },
);
const schema = standardSchema(Form, { strict: true });

const answer = JSON.stringify({
  tree: {
    kind: "form",
    title: "Age",
    parts: [
      { kind: "group", parts: null, legend: { kind: "note", text: "Hi", tone: null } },
      { kind: "input", range: { min: null, max: null } },
    ],
  },
});
const id = expect.any(String);
const wanted = {
  kind: "form",
  id,
  title: "Age",
  parts: [
    { kind: "group", id, parts: [], legend: { kind: "note", id, text: "Hi", tone: "calm" } },
    { kind: "input", id, range: { max: null } },
  ],
};

test("OpenAI's helpers take the strict schema, and give the checked tree", () => {
  const format = standardResponseFormat(schema, "form");
  const tree: NodeOf<typeof Form, "form"> = format.$parseRaw(answer);
  expect(tree).toStrictEqual(wanted);
  expect(format.json_schema).toMatchObject({ strict: true, schema: { required: ["tree"] } });
  expect(standardTextFormat(schema, "form").$parseRaw(answer)).toStrictEqual(wanted);
  expect(standardResponsesFunction({ name: "show", parameters: schema }).$parseRaw(answer)).toStrictEqual(
    wanted,
  );
  expect(() => format.$parseRaw(answer.replace("Hi", ""))).toThrow("tree.parts.0.legend.text");
});

test.each([
  [true, answer],
  [false, JSON.stringify(standardResponseFormat(schema, "form").$parseRaw(answer))],
])("the AI SDK sends the schema and gives the checked tree (strict: %s)", async (strict, text) => {
  const tokens = { total: 0, noCache: 0, cacheRead: 0, cacheWrite: 0, text: 0, reasoning: 0 };
  const model = new MockLanguageModelV3({
    doGenerate: {
      content: [{ type: "text", text }],
      finishReason: { unified: "stop", raw: undefined },
      usage: { inputTokens: tokens, outputTokens: tokens },
      warnings: [],
    },
  });
  const output = Output.object({ schema: standardSchema(Form, { strict }) });
  const result = await generateText({ model, output, prompt: "A form that asks for an age." });
  expect(result.output.title).toBe("Age");
  expect(result.output).toStrictEqual(wanted);
  expect(JSON.stringify(model.doGenerateCalls[0].responseFormat)).toContain("Shown at the top.");
});
