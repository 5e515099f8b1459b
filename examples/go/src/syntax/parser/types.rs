//! Types and signatures.

use super::{Parser, behind_brackets, discard};
use crate::syntax::ast::{self, Expr};
use crate::syntax::lexer::Token;
use crate::syntax::{Direction, Operator, Span};

const STAR: Token = Token::Operator(Operator::Multiply);
const ARROW: Token = Token::Operator(Operator::Arrow);

fn starts_type(token: Token) -> bool {
    use Token::*;
    matches!(
        token,
        Name | Open | OpenBracket | Struct | Interface | Map | Chan | Func | STAR | ARROW
    )
}

impl Parser<'_> {
    pub(super) fn is_at_type(&self) -> bool {
        starts_type(self.token())
    }

    pub(super) fn ty(&mut self) -> Expr {
        let start = self.start();
        let token = self.token();
        if token == Token::Name {
            return self.type_name();
        }
        if !starts_type(token) || self.is_at_function() {
            self.expected("a type");
            return Expr::Bad { span: self.since(start) };
        }
        self.advance();
        match token {
            STAR => Expr::Star { inner: self.inner_type(), span: self.since(start) },
            Token::Open => {
                let inner = self.inner_type();
                self.close(Token::Close);
                Expr::Paren { inner, span: self.since(start) }
            }
            Token::OpenBracket if self.eat(Token::CloseBracket) => {
                Expr::SliceType { element: self.inner_type(), span: self.since(start) }
            }
            Token::OpenBracket => {
                let length =
                    (!self.eat(Token::Ellipsis)).then(|| self.nested(Self::expression).into());
                self.close(Token::CloseBracket);
                Expr::ArrayType { length, element: self.inner_type(), span: self.since(start) }
            }
            Token::Map => {
                self.expect(Token::OpenBracket, "`[`");
                let key = self.inner_type();
                self.close(Token::CloseBracket);
                Expr::MapType { key, element: self.inner_type(), span: self.since(start) }
            }
            Token::Chan => {
                let direction = if self.eat(ARROW) { Direction::Send } else { Direction::Both };
                Expr::ChanType { direction, element: self.inner_type(), span: self.since(start) }
            }
            ARROW => {
                self.expect(Token::Chan, "`chan`");
                let direction = Direction::Receive;
                Expr::ChanType { direction, element: self.inner_type(), span: self.since(start) }
            }
            Token::Func => {
                Expr::FuncType { func: self.signature().into(), span: self.since(start) }
            }
            Token::Struct => Expr::StructType { groups: self.fields(), span: self.since(start) },
            _ => self.interface(start),
        }
    }

    fn inner_type(&mut self) -> Box<Expr> {
        self.nested(Self::ty).into()
    }

    fn type_name(&mut self) -> Expr {
        let (name, span) = self.name();
        let mut ty = Expr::Name { name, span };
        if self.eat(Token::Dot) {
            ty = self.selector(ty);
        }
        if self.eat(Token::OpenBracket) {
            if self.is_at(Token::CloseBracket) {
                self.expected("a type argument");
            }
            let indices = self.items(Token::CloseBracket, Self::ty);
            ty = Expr::Index { base: ty.into(), indices, span: self.since(span.start) };
        }
        ty
    }

    /// An element of an interface, or a constraint.
    pub(super) fn union(&mut self) -> Expr {
        let start = self.start();
        let mut union = self.term();
        while self.eat(Token::Operator(Operator::Or)) {
            let right = self.term().into();
            union = Expr::Binary {
                op: Operator::Or,
                left: union.into(),
                right,
                span: self.since(start),
            };
        }
        union
    }

    fn term(&mut self) -> Expr {
        let start = self.start();
        match self.eat(Token::Operator(Operator::Tilde)) {
            true => Expr::Unary {
                op: Operator::Tilde,
                inner: self.inner_type(),
                span: self.since(start),
            },
            false => self.ty(),
        }
    }

    /// Whether a name stands here that a type follows. `a[b]` is a type, and `a [b]c` is not.
    fn is_at_name_and_type(&self) -> bool {
        let next = self.lexer.next();
        self.is_at(Token::Name)
            && match next.token {
                Token::OpenBracket => starts_type(behind_brackets(next).token),
                token => starts_type(token) || token == Token::Ellipsis,
            }
    }

    fn fields(&mut self) -> Vec<ast::Fields> {
        let mut groups = Vec::new();
        let mut indices = 0..;
        if self.expect(Token::OpenBrace, "`{`") {
            self.lines(Token::CloseBrace, |parser| groups.push(parser.field_group(&mut indices)));
        }
        groups
    }

    fn field_group(&mut self, indices: &mut impl Iterator<Item = usize>) -> ast::Fields {
        let start = self.start();
        let is_embedded = !self.is_at_name_and_type() && self.lexer.next().token != Token::Comma;
        let mut names = Vec::new();
        if is_embedded {
            let mut ahead = Parser { errors: Vec::new(), ..*self };
            ahead.eat(STAR);
            let name = ahead.name();
            let (name, span) = if ahead.eat(Token::Dot) { ahead.name() } else { name };
            names.push((name, Span { end: span.start, ..span }));
            self.errors.append(&mut ahead.errors);
            self.is_recovering = ahead.is_recovering;
        }
        while !is_embedded && (names.is_empty() || self.eat(Token::Comma)) {
            names.push(self.name());
        }
        let ty = self.ty();
        let tag = self.is_at(Token::String).then(|| self.string()).flatten().unwrap_or_default();
        let field = |((name, span), index)| ast::Field { name, index, span };
        let names = names.into_iter().zip(indices).map(field).collect();
        ast::Fields { is_embedded, tag, names, ty, span: self.since(start) }
    }

    fn interface(&mut self, start: u32) -> Expr {
        let mut methods = Vec::new();
        let mut embedded = Vec::new();
        if self.expect(Token::OpenBrace, "`{`") {
            self.lines(Token::CloseBrace, |parser| {
                if !parser.is_at(Token::Name) || parser.lexer.next().token != Token::Open {
                    return embedded.push(parser.union());
                }
                let (name, span) = parser.name();
                let func = parser.signature();
                methods.push(ast::Method { name, func, span: parser.since(span.start) });
            });
        }
        Expr::InterfaceType { methods, embedded, span: self.since(start) }
    }

    pub(super) fn signature(&mut self) -> ast::Func {
        let start = self.start();
        let params = self.parameters();
        let results = match self.token() {
            Token::Open => self.parameters(),
            _ if self.is_at_type() => vec![unnamed(*self.inner_type())],
            _ => Vec::new(),
        };
        let is_variadic = params.last().is_some_and(|last| last.is_rest && last.names.len() <= 1);
        let others = params[..params.len() - usize::from(is_variadic)].iter().chain(&results);
        for group in others.filter(|group| group.is_rest) {
            self.error(group.span, "only the last parameter can have `...`");
        }
        let span = self.since(start);
        ast::Func { is_variadic, has_body: false, params, results, body: Vec::new(), span }
    }

    pub(super) fn body(&mut self, func: &mut ast::Func) {
        func.body = self.braced_statements();
        func.has_body = true;
        func.span.end = self.end;
    }

    pub(super) fn parameters(&mut self) -> Vec<ast::Params> {
        if !self.expect(Token::Open, "`(`") {
            return Vec::new();
        }
        let entries = self.items(Token::Close, |parser| {
            let start = parser.start();
            let names = Vec::from_iter(parser.is_at_name_and_type().then(|| parser.ident()));
            let is_rest = parser.eat(Token::Ellipsis);
            ast::Params { is_rest, names, ty: parser.ty(), span: parser.since(start) }
        });
        let is_named = |entry: &ast::Params| !entry.names.is_empty();
        if entries.iter().all(is_named) || !entries.iter().any(is_named) {
            return entries;
        }
        // What has looked like a type is a name that shares the next type.
        let mut groups = Vec::new();
        let mut waiting = Vec::new();
        let count = entries.len();
        for (index, mut entry) in entries.into_iter().enumerate() {
            match entry.ty {
                _ if is_named(&entry) => {
                    waiting.append(&mut entry.names);
                    entry.names = std::mem::take(&mut waiting);
                    entry.span.start = entry.names[0].span.start;
                    groups.push(entry);
                }
                Expr::Name { name, span } if !entry.is_rest && index + 1 < count => {
                    waiting.push(ast::Ident { name, span });
                }
                _ => {
                    self.error(entry.span, "either all parameters have names, or none has");
                    discard(entry.ty, entry.span);
                }
            }
        }
        groups
    }
}

fn unnamed(ty: Expr) -> ast::Params {
    ast::Params { is_rest: false, names: Vec::new(), span: ty.span(), ty }
}
