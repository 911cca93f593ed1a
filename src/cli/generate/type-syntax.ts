// The forms of type that cross unchanged, and only need their parts written.
import ts from "#typescript";

/** `isOptional` leaves out the `undefined` that a `?` stands for. */
export type Print = (type: ts.Type, isOptional?: boolean) => string;

/** In parentheses, unless it is safe before `[]`. */
export const grouped = (text: string): string =>
  /^[\w$.]+(<.*>)?(\[\])*$/s.test(text) && !/>(\[\])* [|&] /.test(text) ? text : `(${text})`;

/** Such as `<Key extends string>`, or "". */
export function printTypeParameters(checker: ts.TypeChecker, parameters: readonly ts.Type[], print: Print): string {
  const mentionsOthers = (node: ts.Node): boolean => {
    const symbol = ts.isTypeReferenceNode(node) ? checker.getSymbolAtLocation(node.typeName) : undefined;
    if (symbol && symbol.flags & ts.SymbolFlags.TypeParameter) return !parameters.some((own) => own.symbol === symbol);
    return ts.forEachChild(node, mentionsOthers) ?? false;
  };
  const list = parameters.map((parameter) => {
    const declaration = parameter.symbol.declarations?.find(ts.isTypeParameterDeclaration);
    const written = declaration && ts.getEffectiveConstraintOfTypeParameter(declaration);
    // `keyof T` is kept as written, unless T is a generic class's, and stands for something else by now.
    const bound =
      written &&
      (mentionsOthers(written) ? checker.getBaseConstraintOfType(parameter) : checker.getTypeFromTypeNode(written));
    const fallback = parameter.getDefault();
    return `${parameter.symbol.name}${bound ? ` extends ${print(bound)}` : ""}${fallback ? ` = ${print(fallback)}` : ""}`;
  });
  return list.length > 0 ? `<${list.join(", ")}>` : "";
}

/** Types that depend on a type parameter, and patterns for strings. */
export function printComputed(checker: ts.TypeChecker, type: ts.Type, print: Print): string {
  if (type.flags & ts.TypeFlags.Index) return `keyof ${grouped(print((type as ts.IndexType).type))}`;
  if (type.flags & ts.TypeFlags.IndexedAccess) {
    const { objectType, indexType } = type as ts.IndexedAccessType;
    return `${grouped(print(objectType))}[${print(indexType)}]`;
  }
  if (type.flags & ts.TypeFlags.TemplateLiteral) {
    const { texts, types } = type as ts.TemplateLiteralType;
    const literals = texts.map((text) => JSON.stringify(text).slice(1, -1).replace(/[`$]/g, "\\$&"));
    const holes = types.map((hole) => `\${${print(hole)}}`);
    return `\`${literals.map((text, index) => text + (holes[index] ?? "")).join("")}\``;
  }
  const constraint = checker.getBaseConstraintOfType(type);
  if (constraint && constraint !== type) return print(constraint);
  return type.flags & ts.TypeFlags.StringMapping ? "string" : "unknown";
}

export function printTuple(checker: ts.TypeChecker, type: ts.TupleTypeReference, print: Print): string {
  const { elementFlags, labeledElementDeclarations: labels, readonly } = type.target;
  const hasLabels = labels?.every((node) => node && ts.isIdentifier(node.name));
  const types = checker.getTypeArguments(type);
  const items = elementFlags.map((flags, index) => {
    const isOptional = (flags & ts.ElementFlags.Optional) !== 0;
    const text = print(types[index] as ts.Type, isOptional);
    const label = hasLabels ? `${labels?.[index]?.name.getText()}${isOptional ? "?" : ""}: ` : "";
    if (flags & ts.ElementFlags.Rest) return `...${label}${grouped(text)}[]`;
    if (flags & ts.ElementFlags.Variadic) return `...${label}${text}`;
    return isOptional && !label ? `${grouped(text)}?` : label + text;
  });
  return `${readonly ? "readonly " : ""}[${items.join(", ")}]`;
}
