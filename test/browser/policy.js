// npm run test:browser: the built package in Chromium, under a Content-Security-Policy that forbids generated code.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { after, test } from "node:test";
import { buildSync } from "esbuild";
import { launch } from "./support.js";

/** A page's script, which does some whole-tree work and leaves its result with the breaches that the browser reported. */
function scriptFor(prelude) {
  const contents = `${prelude}
    import { defineTree, t } from "kindtree";
    const breaches = [];
    addEventListener("securitypolicyviolation", (event) => breaches.push(event.blockedURI));
    const Sum = compile(defineTree({ add: { of: t.children() }, num: { value: t.number() } }));
    const tree = Sum.decode('{"kind":"add","of":[{"kind":"num","value":1},{"kind":"num","value":2}]}');
    const doubled = Sum.rewrite(tree, { num: (node) => ({ ...node, value: 2 * node.value }) });
    const total = Sum.method((self) => ({ num: ({ value }) => value, add: ({ of }) => self(of[0]) + self(of[1]) }));
    const result = [total(doubled), Sum.equals(Sum.thaw(tree), tree)];
    setTimeout(() => (window.outcome = { result, breaches }), 200);`;
  return buildSync({ stdin: { contents, resolveDir: "." }, bundle: true, write: false, logLevel: "error" })
    .outputFiles[0].text;
}

const scripts = {
  plain: scriptFor("const compile = (Type) => Type;"),
  compiled: scriptFor('import { compile } from "kindtree/compile";'),
};
const server = createServer(({ url }, response) => {
  const [name, extension] = url.slice(1).split(".");
  response.writeHead(200, {
    "content-security-policy": "default-src 'self'",
    "content-type": extension ? "text/javascript" : "text/html",
  });
  response.end(
    Object.hasOwn(scripts, name) ? (extension ? scripts[name] : `<script src="/${name}.js"></script>`) : "",
  );
}).listen(0, "127.0.0.1");
await once(server, "listening");
const browser = await launch();
after(async () => (await browser.close(), server.close()));

async function outcomeOf(name) {
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/${name}`);
  for (let tries = 0; tries < 100; tries++) {
    const outcome = await page.evaluate(() => window.outcome);
    if (outcome) return outcome;
    await page.waitForTimeout(100);
  }
  assert.fail("The page's script did not end.");
}

test("a page without kindtree/compile reports no breach", async () => {
  assert.deepEqual(await outcomeOf("plain"), { result: [6, true], breaches: [] });
});

test("a compiled type works, after one refused attempt", async () => {
  assert.deepEqual(await outcomeOf("compiled"), { result: [6, true], breaches: ["eval"] });
});
