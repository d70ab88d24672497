// Module hooks that do what a bundler's settings would: pick immer's minified ES module in production, and
// take Redux Toolkit 1.9's modern builds for the ES modules that they are.

export async function resolve(specifier, context, next) {
  const found = await next(specifier, context);
  if (/redux-toolkit\.modern\..*\.js$/.test(found.url)) return { ...found, format: "module" };
  if (process.env.NODE_ENV !== "production") return found;
  return { ...found, url: found.url.replace(/\/immer\.mjs$/, "/immer.production.mjs") };
}
