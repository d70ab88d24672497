import { resolve } from "node:path";
import ts from "typescript";

const options = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  skipLibCheck: true,
  noErrorTruncation: true,
  types: ["node"],
};

/** Files on disk, such as the standard library, are parsed once for all programs with the same options. */
const parsed = new Map();

/** Type-checks sources, by file name, as if they stood in the project and imported the built package. */
export function compile(sources, overrides = {}) {
  const files = new Map(Object.entries(sources).map(([name, source]) => [resolve(name), source]));
  const host = ts.createCompilerHost(options);
  const { readFile, fileExists, getSourceFile } = host;
  host.readFile = (name) => files.get(name) ?? readFile(name);
  host.fileExists = (name) => files.has(name) || fileExists(name);
  host.getSourceFile = (name, ...rest) => {
    if (files.has(name)) return getSourceFile(name, ...rest);
    const key = JSON.stringify([name, overrides]);
    if (!parsed.has(key)) parsed.set(key, getSourceFile(name, ...rest));
    return parsed.get(key);
  };
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  const program = ts.createProgram(
    [...files.keys()],
    { ...options, ...overrides, jsx: ts.JsxEmit.ReactJSX },
    host,
  );
  const fileOf = (name) => program.getSourceFile(resolve(name));
  return {
    errorsIn: (name) =>
      [...program.getSyntacticDiagnostics(fileOf(name)), ...program.getSemanticDiagnostics(fileOf(name))].map(
        ({ file, start, messageText }) =>
          `line ${file.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
      ),
    /** The text that each type error is marked on. */
    marksIn: (name) =>
      program
        .getSemanticDiagnostics(fileOf(name))
        .map(({ file, start, length }) => file.text.substr(start, length)),
    /** What an editor shows for the last top-level constant of a file. */
    hoverIn(name) {
      const checker = program.getTypeChecker();
      const { name: constant } = fileOf(name).statements.at(-1).declarationList.declarations[0];
      return checker.typeToString(
        checker.getTypeAtLocation(constant),
        undefined,
        ts.TypeFormatFlags.NoTruncation |
          ts.TypeFormatFlags.MultilineObjectLiterals |
          ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope,
      );
    },
  };
}
