//! A file's header, and declarations.

use super::{Bodies, Parser, behind_brackets, discard, nesting};
use crate::syntax::ast::{self, Decl, Expr};
use crate::syntax::lexer::Token;
use crate::syntax::{Keyword, Name, Operator, Span, build_constraints, literals};

impl Parser<'_> {
    /// A file without its items.
    pub(super) fn header(&mut self) -> ast::File {
        let text = self.lexer.text;
        let are_met = build_constraints::are_met(&text[..self.start() as usize]);
        if are_met.is_none() {
            self.error(Span::default(), "the `//go:build` line is malformed");
        }
        self.expect(Token::Package, "`package`");
        let (name, span) = self.name();
        self.end_line(Token::End);
        let mut imports = Vec::new();
        while self.eat(Token::Import) {
            self.group(|parser| imports.extend(parser.import()));
            self.end_line(Token::End);
        }
        let needs_cgo = imports.iter().any(|import| import.path == "C");
        ast::File {
            is_built: are_met != Some(false) && !needs_cgo && name != "documentation",
            clause: ast::PackageClause { name, span },
            imports,
            items: Vec::new(),
            span: Span::from(0..text.len()),
        }
    }

    fn import(&mut self) -> Option<ast::Import> {
        let start = self.start();
        let alias = Name::from(self.lexer.token_text());
        let alias = (self.eat(Token::Name) || self.eat(Token::Dot)).then_some(alias);
        let path = String::from_utf8_lossy(&self.string()?).into_owned();
        Some(ast::Import { alias, path, span: self.since(start) })
    }

    pub(super) fn string(&mut self) -> Option<Vec<u8>> {
        let lexer = self.lexer;
        let value =
            self.expect(Token::String, "a string").then(|| literals::string(lexer.token_text()))?;
        value.map_err(|message| self.error(lexer.span, message)).ok()
    }

    /// One declaration, or a group.
    pub(super) fn top_level(&mut self, items: &mut Vec<ast::Item>) {
        self.is_recovering = false;
        let mut add = |decl: Decl| items.push(ast::Item { span: span_of(&decl), decl });
        match self.token() {
            Token::Func => add(self.function()),
            Token::Const | Token::Var | Token::Type => self.declarations(add),
            _ => {
                self.expected("a declaration");
                self.advance();
            }
        }
        let has_failed = self.is_recovering;
        self.end_line(Token::End);
        let starts = |it: Token| {
            matches!(it, Token::Func | Token::Const | Token::Var | Token::Type | Token::End)
        };
        while has_failed && !starts(self.token()) {
            self.is_recovering = true;
            self.end_line(Token::End);
        }
    }

    fn group(&mut self, mut line: impl FnMut(&mut Self)) {
        if self.eat(Token::Open) { self.lines(Token::Close, line) } else { line(self) }
    }

    /// At `const`, `var` or `type`.
    pub(super) fn declarations(&mut self, mut add: impl FnMut(Decl)) {
        let word = self.token();
        self.advance();
        if word == Token::Type {
            return self.group(|parser| add(parser.type_spec()));
        }
        let keyword = if word == Token::Const { Keyword::Const } else { Keyword::Var };
        let mut iota = 0;
        let mut last_written = 0;
        self.group(|parser| {
            let start = parser.start();
            let mut names = vec![parser.ident()];
            while parser.eat(Token::Comma) {
                names.push(parser.ident());
            }
            let needs_type = keyword == Keyword::Var && !parser.is_at(Token::Assign);
            let ty = (needs_type || parser.is_at_type()).then(|| parser.ty());
            let values = if parser.eat(Token::Assign) { parser.expressions() } else { Vec::new() };
            if ty.is_some() || !values.is_empty() {
                last_written = iota;
            }
            let repetition =
                (iota > last_written).then(|| ast::Repetition { distance: iota - last_written });
            add(Decl::Values {
                keyword,
                iota,
                repetition,
                names,
                ty,
                values,
                span: parser.since(start),
            });
            iota += 1;
        });
    }

    pub(super) fn ident(&mut self) -> ast::Ident {
        let (name, span) = self.name();
        ast::Ident { name, span }
    }

    fn type_spec(&mut self) -> Decl {
        let (name, Span { start, .. }) = self.name();
        let params = if self.is_at_type_parameters() { self.type_parameters() } else { Vec::new() };
        let is_alias = self.eat(Token::Assign);
        let ty = self.ty();
        Decl::Type { name, is_alias, params, ty, span: self.since(start) }
    }

    /// `type T[P *C]` and `type T[P (C)]` are arrays, unless more shows that they cannot be.
    fn is_at_type_parameters(&self) -> bool {
        let name = self.lexer.next();
        if !self.is_at(Token::OpenBracket) || name.token != Token::Name {
            return false;
        }
        let mut lexer = name.next();
        let is_literal = |it: Token| {
            matches!(it, Token::OpenBracket | Token::Interface | Token::Struct | Token::Map)
                || matches!(
                    it,
                    Token::Chan | Token::Func | Token::Operator(Operator::Tilde | Operator::Arrow)
                )
        };
        if !matches!(lexer.token, Token::Open | Token::Operator(Operator::Multiply)) {
            return is_literal(lexer.token) || matches!(lexer.token, Token::Name | Token::Comma);
        }
        while nesting(lexer.token) >= 0 && !matches!(lexer.token, Token::End | Token::Semicolon) {
            if lexer.token == Token::Comma
                || is_literal(lexer.token) && lexer.token != Token::OpenBracket
            {
                return true;
            }
            if matches!(lexer.token, Token::Operator(_)) && lexer.next().token == Token::OpenBracket
            {
                return true;
            }
            lexer = behind_brackets(lexer);
        }
        false
    }

    fn type_parameters(&mut self) -> Vec<ast::TypeParams> {
        self.advance();
        if self.is_at(Token::CloseBracket) {
            self.expected("a type parameter");
        }
        self.items(Token::CloseBracket, |parser| {
            let start = parser.start();
            let mut names = vec![parser.type_parameter()];
            while parser.eat(Token::Comma) {
                names.push(parser.type_parameter());
            }
            let bound = parser.union();
            ast::TypeParams { names, bound, span: parser.since(start) }
        })
    }

    fn type_parameter(&mut self) -> ast::TypeParam {
        let (name, span) = self.name();
        ast::TypeParam { name, span }
    }

    fn function(&mut self) -> Decl {
        let start = self.start();
        self.advance();
        let receiver = self.is_at(Token::Open).then(|| self.receiver());
        let (name, name_span) = self.name();
        let params =
            if self.is_at(Token::OpenBracket) { self.type_parameters() } else { Vec::new() };
        if receiver.is_some() && !params.is_empty() {
            self.error(name_span, "a method cannot have type parameters");
        }
        let mut func = self.signature();
        if self.is_at(Token::OpenBrace) && self.bodies == Bodies::Skip {
            self.lexer.skip_block();
            self.advance();
        } else if self.is_at(Token::OpenBrace) {
            self.body(&mut func);
        }
        let name_offset = name_span.start - start;
        Decl::Function { name, name_offset, receiver, params, func, span: self.since(start) }
    }

    fn receiver(&mut self) -> Box<ast::Receiver> {
        let start = self.start();
        let mut groups = self.parameters();
        let span = self.since(start);
        let bad = Expr::Bad { span };
        let mut receiver = ast::Receiver {
            variable: None,
            is_pointer: false,
            base: bad,
            params: Vec::new(),
            span,
        };
        let is_one = matches!(&groups[..], [only] if only.names.len() <= 1 && !only.is_rest);
        let Some(ast::Params { mut names, mut ty, .. }) = groups.pop_if(|_| is_one) else {
            self.error(span, "a method has exactly one receiver");
            discard(groups, span);
            return Box::new(receiver);
        };
        receiver.variable = names.pop();
        receiver.base = loop {
            ty = match ty {
                Expr::Paren { inner, .. } => *inner,
                Expr::Star { inner, .. } if !receiver.is_pointer => {
                    receiver.is_pointer = true;
                    *inner
                }
                Expr::Index { base, indices, .. } => {
                    let idents = self.idents(indices, span).into_iter();
                    receiver.params.extend(
                        idents.map(|ast::Ident { name, span }| ast::TypeParam { name, span }),
                    );
                    break *base;
                }
                base => break base,
            };
        };
        Box::new(receiver)
    }

    /// Expressions that have turned out to declare names.
    pub(super) fn idents(&mut self, exprs: Vec<Expr>, whole: Span) -> Vec<ast::Ident> {
        let ident = |expr| match expr {
            Expr::Name { name, span } => ast::Ident { name, span },
            other => {
                let span = other.span();
                self.error(span, "only a name can be declared");
                discard(other, whole);
                ast::Ident { name: Name::from("_"), span }
            }
        };
        exprs.into_iter().map(ident).collect()
    }
}

pub(super) fn span_of(decl: &Decl) -> Span {
    let (Decl::Values { span, .. } | Decl::Type { span, .. } | Decl::Function { span, .. }) = decl;
    *span
}
