//! One parser for the top level, since `peg` grammars do not compose.

use oberon_l4::ast::*;
use peg::RuleResult;

/// The offset of a syntax error comes with its message.
pub fn parse(text: &str) -> Result<Program, (usize, String)> {
    // After an error, a long chain of operators is dropped by recursion.
    let stack = NESTING_STACK + text.len().saturating_mul(256).min(1 << 30);
    stacker::grow(stack, || oberon::program(text, stack - NESTING_STACK + (1 << 20))).map_err(
        |error| {
            if let Some(start) = open_comment(text, error.location.offset) {
                return (start, "this comment is not closed".to_owned());
            }
            let expected = error.expected.tokens().filter(|token| !token.is_empty());
            let expected: Vec<String> = expected.map(|token| token.replace('"', "`")).collect();
            let message = match expected.iter().any(|token| token == TOO_DEEP) {
                true => TOO_DEEP.to_owned(),
                false => format!("expected {}", expected.join(" or ")),
            };
            (error.location.offset, message)
        },
    )
}

/// Skips a comment, and those nested in it.
fn comment(text: &str, start: usize) -> RuleResult<()> {
    let mut end = start;
    let mut depth = 0_usize;
    loop {
        match text.as_bytes()[end..] {
            [b'(', b'*', ..] => (end, depth) = (end + 2, depth + 1),
            [b'*', b')', ..] if depth == 1 => return RuleResult::Matched(end + 2, ()),
            [b'*', b')', ..] if depth > 1 => (end, depth) = (end + 2, depth - 1),
            [_, ..] if depth > 0 => end += 1,
            _ => return RuleResult::Failed,
        }
    }
}

/// A comment that is not closed stops the parser at its `(`, or after it where a parenthesis fits.
fn open_comment(text: &str, stop: usize) -> Option<usize> {
    let start = text[..stop].strip_suffix('(').map_or(stop, str::len);
    [start, stop].into_iter().find(|&start| text[start..].starts_with("(*"))
}

/// The bytes of stack that nested constructs may take.
const NESTING_STACK: usize = 64 << 20;
const TOO_DEEP: &str = "this is nested too deeply";

pub const KEYWORDS: [&str; 23] = [
    "ARRAY",
    "BEGIN",
    "BY",
    "CASE",
    "CONST",
    "DIV",
    "DO",
    "ELSE",
    "ELSIF",
    "END",
    "FOR",
    "IF",
    "MOD",
    "MODULE",
    "OF",
    "OR",
    "PROCEDURE",
    "RECORD",
    "THEN",
    "TO",
    "TYPE",
    "VAR",
    "WHILE",
];

fn binary(op: Op, left: Expr, right: Expr, span: Span) -> Expr {
    Expr::Binary { op, left: left.into(), right: right.into(), span }
}

enum Selector {
    Field(FieldName),
    Index(Expr, usize),
}

fn select(start: usize, base: Expr, selector: Selector) -> Expr {
    match selector {
        Selector::Field(field) => Part::Select { span: start..field.span.end, base, field }.into(),
        Selector::Index(index, end) => Part::Index { base, index, span: start..end }.into(),
    }
}

peg::parser! { grammar oberon(spare_stack: usize) for str {
    rule _ = quiet! { ([' ' | '\t' | '\r' | '\n' | '\u{feff}'] / #{comment})* }
    rule deeper() = {? stacker::remaining_stack().is_none_or(|left| left > spare_stack).then_some(()).ok_or(TOO_DEEP) }
    rule at() -> usize = position!()
    rule word() -> &'input str = $(['a'..='z' | 'A'..='Z' | '_'] ['a'..='z' | 'A'..='Z' | '0'..='9']*)
    rule k(key: &'static str) = quiet! { w:word() _ {? (w == key).then_some(()).ok_or("") } } / expected!(key)
    rule free() -> &'input str = quiet! { w:word() {? (!KEYWORDS.contains(&w)).then_some(w).ok_or("") } } / expected!("a name")
    rule name() -> (String, Span) = start:at() word:free() end:at() _ { (word.into(), start..end) }
    rule def() -> Def = name:name() { Def { name: name.0, span: name.1 } }
    rule id() -> Use = name:name() { Use { name: name.0, span: name.1 } }
    rule list<T>(item: rule<T>) -> Vec<T> = item() ++ ("," _)

    pub rule program() -> Program = _ k("MODULE") def:def() ";" _ block:block() end:id() "." _
        { Program { module: Module { def, block, end } } }
    rule block() -> Block
        = deeper() constants:(k("CONST") all:constant()* { all })? types:(k("TYPE") all:type_decl()* { all })?
          variables:(k("VAR") all:variable()* { all })? procedures:procedure()* stmts:(k("BEGIN") all:stmts() { all })? k("END")
        {
            let decls = [constants, types, variables, Some(procedures)].into_iter().flatten().flatten();
            Block { decls: decls.collect(), stmts: stmts.unwrap_or_default() }
        }
    rule constant() -> Decl = def:def() "=" _ value:expr() ";" _ { Decl::Const { def, value } }
    rule type_decl() -> Decl = def:def() "=" _ of:ty() ";" _ { Decl::Type { def, of } }
    rule variable() -> Decl = defs:list(<def()>) ":" _ of:ty() ";" _ { Decl::Var { defs, of } }
    rule procedure() -> Decl
        = k("PROCEDURE") def:def() params:("(" _ all:param() ** (";" _) ")" _ { all })? ";" _ block:block() end:id() ";" _
        {
            let body = Body { params: params.unwrap_or_default(), decls: block.decls, stmts: block.stmts };
            Proc { def, body, end }.into()
        }
    rule param() -> Decl = start:at() var:$(k("VAR"))? defs:list(<def()>) ":" _ of:ty() end:at()
        { Param { by_reference: var.is_some(), defs, of, span: start..end }.into() }
    rule ty() -> Type
        = start:at() k("ARRAY") deeper() length:expr() k("OF") item:ty() end:at()
          { Structured::Array { length, item, span: start..end }.into() }
        / start:at() k("RECORD") deeper() fields:(fields()?) ++ (";" _) k("END") end:at()
          { Structured::Record { fields: fields.into_iter().flatten().collect(), span: start..end }.into() }
        / id:id() { Type::Named { span: id.span.clone(), id } }
    rule fields() -> Fields = names:list(<name()>) ":" _ of:ty()
        { Fields { names: names.into_iter().map(|(name, _)| name).collect(), of } }

    rule stmts() -> Vec<Stmt> = deeper() all:(stmt()?) ++ (";" _) { all.into_iter().flatten().collect() }
    rule otherwise() -> Vec<Stmt> = stmts:(k("ELSE") all:stmts() { all })? k("END") { stmts.unwrap_or_default() }
    rule arm(then: &'static str) -> Arm = condition:expr() k(then) body:stmts() { Arm { condition, body } }
    rule stmt() -> Stmt
        = k("IF") arms:arm("THEN") ++ k("ELSIF") otherwise:otherwise() { If { arms, otherwise }.into() }
        / k("WHILE") arm:arm("DO") k("END") { While { arm }.into() }
        / k("FOR") counter:simple() ":=" _ from:expr() k("TO") to:expr() step:(k("BY") by:expr() { by })? k("DO") body:stmts() k("END")
          { For { counter, from, to, step, body }.into() }
        / k("CASE") subject:expr() k("OF") clauses:clause() ++ ("|" _) otherwise:otherwise()
          { Case { subject, clauses, otherwise }.into() }
        / target:place() ":=" _ value:expr() { Stmt::Assign { target, value } }
        / callee:id() args:("(" _ all:expr() ** ("," _) ")" _ { all })? { Call { callee, args: args.unwrap_or_default() }.into() }
    rule clause() -> Clause = labels:list(<label()>) ":" _ body:stmts() { Clause { labels, body } }
    rule label() -> Label = low:expr() high:(".." _ high:expr() { high })? { Label { low, high } }

    rule simple() -> Expr = id:id() { Expr::Name { span: id.span.clone(), id } }
    rule place() -> Expr = start:at() first:simple() rest:selector()*
        { rest.into_iter().fold(first, |base, selector| select(start, base, selector)) }
    rule selector() -> Selector
        = "." _ name:name() { Selector::Field(FieldName { name: name.0, span: name.1 }) }
        / "[" _ index:expr() "]" end:at() _ { Selector::Index(index, end) }
    rule expr() -> Expr = start:at() left:sum() rest:(op:relation() _ right:sum() { (op, right) })? end:at()
        { rest.into_iter().fold(left, |left, (op, right)| binary(op, left, right, start..end)) }
    rule chain(op: rule<Op>, item: rule<Expr>) -> Expr
        = start:at() first:item() rest:(op:op() _ right:item() end:at() { (op, right, end) })*
        { rest.into_iter().fold(first, |left, (op, right, end)| binary(op, left, right, start..end)) }
    rule operator(op: rule<Op>) -> Op = quiet! { op() } / expected!("an operator")
    rule relation() -> Op
        = operator(<"=" { Op::Eq } / "#" { Op::Ne } / "<=" { Op::Le } / "<" { Op::Lt } / ">=" { Op::Ge } / ">" { Op::Gt }>)
    rule sum() -> Expr = chain(<operator(<"+" { Op::Add } / "-" { Op::Sub } / k("OR") { Op::Or }>)>, <term()>)
    rule term() -> Expr
        = chain(<operator(<"*" { Op::Mul } / k("DIV") { Op::Div } / k("MOD") { Op::Mod } / "&" { Op::And }>)>, <deeper() it:factor() { it }>)
    rule digits() -> &'input str = quiet! { $(['0'..='9']+) } / expected!("a number")
    rule factor() -> Expr
        = start:at() literal:(digits:digits() {? digits.parse().or(Err("a 32-bit integer")) }) end:at() _
          { Expr::Int { literal, span: start..end } }
        / place()
        / "+" _ deeper() operand:factor() { operand }
        / start:at() "-" _ deeper() operand:factor() end:at() { Expr::Neg { operand: operand.into(), span: start..end } }
        / start:at() "~" _ deeper() operand:factor() end:at() { Expr::Not { operand: operand.into(), span: start..end } }
        / "(" _ inner:expr() ")" _ { inner }
} }
