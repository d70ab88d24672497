// SWC's syntax tree as a tree type. SWC publishes neither a union of its nodes nor a table of their slots.
import type * as swc from "@swc/core";
import { describeTree } from "kindtree";

// prettier-ignore
export type SwcNode =
  | swc.Program | swc.ModuleItem | swc.Expression | swc.Pattern | swc.ClassMember | swc.Property
  | swc.ObjectPatternProperty | swc.ImportSpecifier | swc.ExportSpecifier | swc.Param | swc.Decorator
  | swc.VariableDeclarator | swc.SwitchCase | swc.CatchClause | swc.SpreadElement | swc.Super | swc.Import
  | swc.TemplateElement | swc.ComputedPropName | swc.JSXElementChild | swc.JSXAttribute | swc.JSXOpeningElement
  | swc.JSXClosingElement | swc.JSXOpeningFragment | swc.JSXClosingFragment | swc.TsType | swc.TsTypeElement
  | swc.TsTypeAnnotation | swc.TsTypeParameter | swc.TsTypeParameterDeclaration | swc.TsTypeParameterInstantiation
  | swc.TsParameterProperty | swc.TsQualifiedName | swc.TsTupleElement | swc.TsInterfaceBody | swc.TsEnumMember
  | swc.TsExpressionWithTypeArguments | swc.TsNamespaceBody | swc.TsExternalModuleReference;

/** The fields that hold nodes in whichever kind has them, as near to the order of the source as one list can be. */
// prettier-ignore
const slots = [
  "decorators", "label", "id", "identifier", "opening", "name", "paramName", "typeName", "exprName",
  "tag", "obj", "object", "objectType", "base", "key", "property", "indexType", "typeParam", "nameType",
  "typeParameters", "typeParams", "thisParam", "param", "params", "parameters", "pat", "superClass",
  "superTypeParams", "extends", "implements", "constraint", "default", "left", "argument", "arguments", "expression",
  "typeArguments", "typeAnnotation", "typeAnn", "returnType", "init", "discriminant", "test", "update", "right",
  "block", "handler", "finalizer", "consequent", "alternate", "checkType", "extendsType", "trueType", "falseType",
  "orig", "exported", "imported", "local", "specifiers", "source", "with", "moduleRef", "qualifier",
  "decl", "declaration", "declarations", "attributes", "children", "closing", "template", "quasis", "expressions",
  "elements", "elemType", "elemTypes", "properties", "members", "cases", "literal", "ty", "types", "body", "stmts",
] as const;

const call = ["callee", "typeArguments", ["arguments", "*", "expression"]] as const;

/** A method keeps its parts in a record that is no node. */
const method = [
  ["function", "decorators"],
  "key",
  ["function", "typeParameters"],
  ["function", "thisParam"],
  ["function", "params"],
  ["function", "returnType"],
  ["function", "body"],
] as const;

/** In the other kinds, `value` is data. */
const pair = ["decorators", "key", "typeAnnotation", "value"] as const;

export const Swc = describeTree<SwcNode>()(
  {
    CallExpression: call,
    NewExpression: call,
    ArrayExpression: [["elements", "*", "expression"]],
    ClassMethod: method,
    PrivateMethod: method,
    GetterProperty: method,
    SetterProperty: method,
    ClassProperty: pair,
    PrivateProperty: pair,
    KeyValueProperty: pair,
    AssignmentProperty: pair,
    KeyValuePatternProperty: pair,
    AssignmentPatternProperty: pair,
    JSXAttribute: ["name", "value"],
    JSXNamespacedName: ["namespace", "name"],
    _: slots,
  },
  { tag: "type" },
);
