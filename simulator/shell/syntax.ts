/**
 * Compiles the notation in which commands are declared.
 *
 *     word               a keyword, which may be abbreviated
 *     <name:a|b>         one of several keywords, remembered under a name
 *     <name:0-63>        a number in a range; `<name:0-100%>` may end in a percent sign
 *     <name:word>        any word; `<name:port>` a slot/port; `<name:text>` the rest of the line
 *     [a b]   (a | b)    optional; alternatives
 *     a ...              one or more
 */

export type Token = { readonly name: string } & (
  | { readonly kind: "keyword"; readonly keyword: string }
  | { readonly kind: "number"; readonly min: number; readonly max: number; readonly percent: boolean }
  | { readonly kind: "word" | "port" | "text" }
);

/** One word's place in a command, with the places that may come next. */
export interface Position<Owner> {
  readonly token: Token;
  readonly owner: Owner;
  readonly next: Position<Owner>[];
  endsCommand: boolean;
}

interface Fragment<Owner> {
  readonly first: readonly Position<Owner>[];
  readonly last: readonly Position<Owner>[];
  readonly optional: boolean;
}

/** Returns the positions at which the command can start. */
export function compileSyntax<Owner>(syntax: string, owner: Owner): readonly Position<Owner>[] {
  const pieces: string[] = syntax.match(/<[^>]+>|\.\.\.|[[\]()|]|[^\s[\]()|]+/g) ?? [];

  function alternatives(): Fragment<Owner> {
    const head = sequence();
    if (pieces[0] !== "|") return head;
    pieces.shift();
    const rest = alternatives();
    return {
      first: [...head.first, ...rest.first],
      last: [...head.last, ...rest.last],
      optional: head.optional || rest.optional,
    };
  }

  function sequence(): Fragment<Owner> {
    let whole: Fragment<Owner> = { first: [], last: [], optional: true };
    while (pieces[0] !== undefined && !"|])".includes(pieces[0])) whole = concatenate(whole, repeatable());
    return whole;
  }

  function repeatable(): Fragment<Owner> {
    const item = single();
    if (pieces[0] === "...") {
      pieces.shift();
      link(item, item);
    }
    return item;
  }

  function single(): Fragment<Owner> {
    const piece = pieces.shift() ?? "";
    if (piece === "[" || piece === "(") {
      const inner = alternatives();
      if (pieces.shift() !== (piece === "[" ? "]" : ")")) throw new Error(`Unclosed ${piece} in "${syntax}".`);
      return { ...inner, optional: inner.optional || piece === "[" };
    }
    const positions = tokensOf(piece).map((token) => ({ token, owner, next: [], endsCommand: false }));
    return { first: positions, last: positions, optional: false };
  }

  const whole = alternatives();
  if (pieces.length > 0) throw new Error(`Unexpected ${pieces.join(" ")} in "${syntax}".`);
  for (const position of whole.last) position.endsCommand = true;
  return whole.first;
}

function link<Owner>(from: Fragment<Owner>, to: Fragment<Owner>): void {
  for (const position of from.last) position.next.push(...to.first);
}

function concatenate<Owner>(left: Fragment<Owner>, right: Fragment<Owner>): Fragment<Owner> {
  link(left, right);
  return {
    first: left.optional ? [...left.first, ...right.first] : left.first,
    last: right.optional ? [...left.last, ...right.last] : right.last,
    optional: left.optional && right.optional,
  };
}

function tokensOf(piece: string): Token[] {
  const [, name, type] = /^<([\w-]+):(.+)>$/.exec(piece) ?? [];
  if (name === undefined || type === undefined) return [{ kind: "keyword", name: piece, keyword: piece }];
  if (type === "word" || type === "port" || type === "text") return [{ kind: type, name }];
  const range = /^(\d+)-(\d+)(%?)$/.exec(type);
  if (range) return [{ kind: "number", name, min: Number(range[1]), max: Number(range[2]), percent: range[3] === "%" }];
  return type.split("|").map((keyword) => ({ kind: "keyword", name, keyword }));
}
