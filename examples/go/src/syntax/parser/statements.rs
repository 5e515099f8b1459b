//! Statements.

use super::declarations::span_of;
use super::{Parser, discard};
use crate::syntax::ast::{self, Decl, Expr, Stmt};
use crate::syntax::lexer::Token;
use crate::syntax::{Jump, Keyword, Operator, Span};

impl Parser<'_> {
    pub(super) fn braced_statements(&mut self) -> Vec<Stmt> {
        let mut body = Vec::new();
        if self.expect(Token::OpenBrace, "`{`") {
            self.lines(Token::CloseBrace, |parser| parser.statements(&mut body));
        }
        body
    }

    fn block(&mut self) -> Box<Stmt> {
        let start = self.start();
        Box::new(Stmt::Block { body: self.braced_statements(), span: self.since(start) })
    }

    /// One statement, or the lines of a group of declarations.
    fn statements(&mut self, body: &mut Vec<Stmt>) {
        let start = self.start();
        let statement = match self.token() {
            Token::Semicolon | Token::CloseBrace => return,
            Token::Const | Token::Var | Token::Type => {
                return self.declarations(|decl| body.push(declaration(decl)));
            }
            Token::Name if self.lexer.next().token == Token::Colon => return self.labeled(body),
            Token::OpenBrace => *self.block(),
            Token::If => self.conditional(),
            Token::For => self.repetition(),
            Token::Switch => self.switch(),
            Token::Select => {
                self.advance();
                Stmt::Select { clauses: self.clauses(true), span: self.since(start) }
            }
            Token::Go | Token::Defer => {
                self.advance();
                Stmt::Launch { call: self.expression(), span: self.since(start) }
            }
            Token::Return => {
                self.advance();
                let is_bare = matches!(self.token(), Token::Semicolon | Token::CloseBrace);
                let values = if is_bare { Vec::new() } else { self.expressions() };
                Stmt::Return { values, span: self.since(start) }
            }
            Token::Break => self.jump(Jump::Break),
            Token::Continue => self.jump(Jump::Continue),
            Token::Goto => self.jump(Jump::Goto),
            Token::Fallthrough => self.jump(Jump::Fallthrough),
            _ => self.simple(false),
        };
        body.push(statement);
    }

    fn labeled(&mut self, body: &mut Vec<Stmt>) {
        let (name, Span { start, .. }) = self.name();
        self.advance();
        let mut rest = Vec::new();
        crate::deep(|| self.statements(&mut rest));
        let end = if let [Stmt::Decl { span, .. }, ..] = rest[..] { span.end } else { self.end };
        let mut rest = rest.into_iter();
        let inner = rest.next().unwrap_or(Stmt::Empty { span: self.since(end) }).into();
        body.push(Stmt::Labeled { name, inner, span: Span { start, end } });
        body.extend(rest);
    }

    fn jump(&mut self, jump: Jump) -> Stmt {
        let start = self.start();
        self.advance();
        let has_label = jump == Jump::Goto || jump != Jump::Fallthrough && self.is_at(Token::Name);
        let label = has_label.then(|| self.name()).map(|(name, span)| ast::Label { name, span });
        Stmt::Jump { jump, label, span: self.since(start) }
    }

    /// If it `may_range`, it may be a whole loop with a range clause.
    fn simple(&mut self, may_range: bool) -> Stmt {
        let start = self.start();
        let first = self.expression();
        let token = self.token();
        match token {
            Token::Comma | Token::Assign | Token::Define => {
                return self.assignment(first, may_range);
            }
            Token::Step | Token::Update(_) | Token::Operator(Operator::Arrow) => self.advance(),
            _ => return Stmt::Expr { expr: first, span: self.since(start) },
        }
        match token {
            Token::Step => Stmt::Step { target: first, span: self.since(start) },
            Token::Update(op) => Stmt::Update {
                op,
                target: first,
                change: self.expression().into(),
                span: self.since(start),
            },
            _ => Stmt::Send {
                channel: first,
                element: self.expression().into(),
                span: self.since(start),
            },
        }
    }

    fn assignment(&mut self, first: Expr, may_range: bool) -> Stmt {
        let start = first.span().start;
        let mut targets = vec![first];
        while self.eat(Token::Comma) {
            targets.push(self.expression());
        }
        let mut names = Vec::new();
        if self.is_at(Token::Define) && !targets.iter().all(|it| matches!(it, Expr::Name { .. })) {
            // An editor needs the nodes of a `x.` that runs on into the next line.
            self.expected("`=`, since only names can be declared");
            self.advance();
        } else if self.eat(Token::Define) {
            names = self.idents(std::mem::take(&mut targets), self.since(start));
        } else {
            self.expect(Token::Assign, "`=` or `:=`");
        }
        if may_range && self.is_at(Token::Range) {
            return self.range(names, targets);
        }
        let values = self.expressions();
        let span = self.since(start);
        match names.is_empty() {
            true => Stmt::Assign { targets, values, span },
            false => {
                let keyword = Keyword::Short;
                declaration(Decl::Values {
                    keyword,
                    iota: 0,
                    repetition: None,
                    names,
                    ty: None,
                    values,
                    span,
                })
            }
        }
    }

    /// The loop sets its span.
    fn range(&mut self, names: Vec<ast::Ident>, targets: Vec<Expr>) -> Stmt {
        self.advance();
        let subject = self.expression().into();
        Stmt::Range { names, targets, subject, block: self.block(), span: Span::default() }
    }

    /// Takes the keyword, and parses what stands between that and the block.
    fn head<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        self.advance();
        let was_in_head = std::mem::replace(&mut self.is_in_head, true);
        let head = parse(self);
        self.is_in_head = was_in_head;
        head
    }

    fn simple_if_any(&mut self) -> Option<Stmt> {
        (!matches!(self.token(), Token::Semicolon | Token::OpenBrace)).then(|| self.simple(false))
    }

    /// `init; last`, of which each may be missing.
    fn init_and_last(&mut self) -> (Option<Box<Stmt>>, Option<Stmt>) {
        let first = self.simple_if_any();
        match self.eat(Token::Semicolon) {
            true => (first.map(Box::new), self.simple_if_any()),
            false => (None, first),
        }
    }

    fn condition(&mut self, statement: Option<Stmt>, start: u32) -> Expr {
        match statement {
            Some(Stmt::Expr { expr, .. }) => expr,
            other => {
                self.error(self.since(start), "expected an expression before the block");
                discard(other, self.since(start));
                Expr::Bad { span: self.since(self.end) }
            }
        }
    }

    fn conditional(&mut self) -> Stmt {
        let start = self.start();
        let (init, last) = self.head(Self::init_and_last);
        let condition = self.condition(last, start);
        let then = self.block();
        let otherwise = self.eat(Token::Else).then(|| match self.token() {
            Token::If => self.nested(Self::conditional).into(),
            _ => self.block(),
        });
        Stmt::If { init, condition, then, otherwise, span: self.since(start) }
    }

    fn repetition(&mut self) -> Stmt {
        let start = self.start();
        self.head(|parser| {
            let first = match parser.token() {
                Token::Range => Some(parser.range(Vec::new(), Vec::new())),
                Token::Semicolon | Token::OpenBrace => None,
                _ => Some(parser.simple(true)),
            };
            if let Some(Stmt::Range { names, targets, subject, block, .. }) = first {
                return Stmt::Range { names, targets, subject, block, span: parser.since(start) };
            }
            let (init, condition, post) = if parser.eat(Token::Semicolon) {
                let condition = parser.simple_if_any();
                parser.expect(Token::Semicolon, "`;`");
                (first.map(Box::new), condition, parser.simple_if_any().map(Box::new))
            } else {
                (None, first, None)
            };
            let condition = condition.is_some().then(|| parser.condition(condition, start));
            Stmt::For { init, condition, post, block: parser.block(), span: parser.since(start) }
        })
    }

    fn switch(&mut self) -> Stmt {
        let start = self.start();
        let (init, mut last) = self.head(Self::init_and_last);
        if !self.is_at_type_guard() {
            let tag = last.is_some().then(|| self.condition(last, start).into());
            return Stmt::Switch {
                init,
                tag,
                clauses: self.clauses(false),
                span: self.since(start),
            };
        }
        let mut symbol = None;
        if let Some(Stmt::Decl { decl, span }) = &mut last
            && let Decl::Values { names, values, .. } = &mut **decl
            && (names.len(), values.len()) == (1, 1)
        {
            let span = *span;
            symbol = names.pop();
            last = values.pop().map(|expr| Stmt::Expr { expr, span });
        }
        let subject = self.condition(last, start).into();
        for token in [Token::Dot, Token::Open, Token::Type] {
            self.eat(token);
        }
        self.close(Token::Close);
        Stmt::TypeSwitch {
            init,
            symbol,
            subject,
            clauses: self.clauses(false),
            span: self.since(start),
        }
    }

    fn clauses(&mut self, are_communications: bool) -> Vec<ast::Clause> {
        let mut clauses = Vec::new();
        if self.expect(Token::OpenBrace, "`{`") {
            self.nested(|parser| {
                while !parser.is_at(Token::CloseBrace) && !parser.is_at_end() {
                    clauses.push(parser.clause(are_communications));
                }
            });
            self.close(Token::CloseBrace);
        }
        clauses
    }

    fn clause(&mut self, is_communication: bool) -> ast::Clause {
        let start = self.start();
        let has_case = self.eat(Token::Case);
        if !has_case {
            self.expect(Token::Default, "`case` or `default`");
        }
        let cases = if has_case && !is_communication { self.expressions() } else { Vec::new() };
        let communication = (has_case && is_communication).then(|| self.simple(false).into());
        self.expect(Token::Colon, "`:`");
        let mut body = Vec::new();
        let is_over = |parser: &Self| {
            matches!(parser.token(), Token::Case | Token::Default | Token::CloseBrace)
        };
        while !is_over(self) && !self.is_at_end() {
            self.statements(&mut body);
            self.end_line(Token::CloseBrace);
        }
        ast::Clause { cases, communication, body, span: self.since(start) }
    }
}

fn declaration(decl: Decl) -> Stmt {
    Stmt::Decl { span: span_of(&decl), decl: decl.into() }
}
