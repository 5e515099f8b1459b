//! Recursive descent: a method for each rule of the grammar.

use std::ops::Range;

use rag_lsp::Diagnostic;

use crate::ast::*;
use crate::lexer::{Token, token_at};

type Result<T> = std::result::Result<T, Diagnostic>;

/// The binary operators, from those that bind least. All group to the left.
const OPERATORS: &[&[&str]] = &[&["<", "=="], &["+", "-"], &["*", "/"]];

/// A deeper expression is an error, where it could otherwise overflow the stack.
const DEEPEST: usize = 200;

pub fn parse(text: &str) -> Result<File> {
    Parser { text, next: token_at(text, 0), end: 0, depth: 0 }.file()
}

struct Parser<'a> {
    text: &'a str,
    next: Token<'a>,
    /// Where the last token ends.
    end: usize,
    depth: usize,
}

// The grammar.
impl Parser<'_> {
    fn file(&mut self) -> Result<File> {
        let mut file = File { imports: Vec::new(), items: Vec::new() };
        loop {
            match self.next.text {
                "import" => file.imports.push(self.import()?),
                "record" => file.items.push(Item::Record(self.record()?)),
                "fn" => file.items.push(Item::Function(self.function()?)),
                "" => return Ok(file),
                _ => return Err(self.expected("`import`, `record` or `fn`")),
            }
        }
    }

    fn import(&mut self) -> Result<Import> {
        let start = self.expect("import")?;
        let name = self.identifier()?;
        self.expect(";")?;
        Ok(Import { name, span: self.since(start) })
    }

    fn record(&mut self) -> Result<Record> {
        let start = self.expect("record")?;
        let name = self.identifier()?;
        let fields = self.list("{", Self::field, "}")?;
        Ok(Record { name, fields, span: self.since(start) })
    }

    fn field(&mut self) -> Result<Field> {
        let name = self.identifier()?;
        self.expect(":")?;
        let declared = self.ty()?;
        Ok(Field { span: self.since(name.span.start), name, declared })
    }

    fn function(&mut self) -> Result<Function> {
        let start = self.expect("fn")?;
        let name = self.identifier()?;
        let parameters = self.list("(", Self::parameter, ")")?;
        self.expect(":")?;
        let returns = self.ty()?;
        self.expect("=")?;
        let body = self.expression()?;
        self.expect(";")?;
        Ok(Function { name, parameters, returns, body, span: self.since(start) })
    }

    fn parameter(&mut self) -> Result<Parameter> {
        let name = self.identifier()?;
        self.expect(":")?;
        let declared = self.ty()?;
        Ok(Parameter { span: self.since(name.span.start), name, declared })
    }

    fn ty(&mut self) -> Result<Type> {
        Ok(match self.next.text {
            "int" => Type::IntType(IntType { span: self.take().span }),
            "bool" => Type::BoolType(BoolType { span: self.take().span }),
            _ if self.next.is_name() => {
                let name = self.identifier()?;
                Type::NamedType(NamedType { span: name.span.clone(), name })
            }
            _ => return Err(self.expected("a type")),
        })
    }

    fn expression(&mut self) -> Result<Expression> {
        let outside = self.depth;
        self.go_deeper()?;
        let expression = self.binary(0);
        self.depth = outside;
        expression
    }

    /// An expression with only the operators of this level and above.
    fn binary(&mut self, level: usize) -> Result<Expression> {
        let Some(operators) = OPERATORS.get(level) else { return self.selection() };
        let start = self.next.span.start;
        let mut so_far = self.binary(level + 1)?;
        while operators.contains(&self.next.text) {
            self.go_deeper()?;
            let left = Box::new(so_far);
            let operator = self.take().text.to_owned();
            let right = Box::new(self.binary(level + 1)?);
            let span = self.since(start);
            so_far = match operator.as_str() {
                "<" | "==" => Expression::Comparison(Comparison { left, operator, right, span }),
                _ => Expression::Arithmetic(Arithmetic { left, operator, right, span }),
            };
        }
        Ok(so_far)
    }

    fn selection(&mut self) -> Result<Expression> {
        let start = self.next.span.start;
        let mut so_far = self.atom()?;
        while self.skip(".") {
            self.go_deeper()?;
            let record = Box::new(so_far);
            let name = self.identifier()?;
            so_far = Expression::Selection(Selection { record, name, span: self.since(start) });
        }
        Ok(so_far)
    }

    fn atom(&mut self) -> Result<Expression> {
        Ok(match self.next.text {
            "if" => Expression::Conditional(self.conditional()?),
            "(" => Expression::Parenthesized(self.parenthesized()?),
            "{" => Expression::Block(self.block()?),
            "true" | "false" => {
                let Token { text, span } = self.take();
                Expression::Boolean(Boolean { text: text.to_owned(), span })
            }
            _ if self.next.is_number() => {
                let Token { text, span } = self.take();
                Expression::Number(Number { text: text.to_owned(), span })
            }
            _ if self.next.is_name() => self.variable_or_call()?,
            _ => return Err(self.expected("an expression")),
        })
    }

    fn variable_or_call(&mut self) -> Result<Expression> {
        let name = self.identifier()?;
        if self.next.text != "(" {
            return Ok(Expression::Variable(Variable { span: name.span.clone(), name }));
        }
        let arguments = self.list("(", Self::expression, ")")?;
        Ok(Expression::Call(Call { span: self.since(name.span.start), name, arguments }))
    }

    fn conditional(&mut self) -> Result<Conditional> {
        let start = self.expect("if")?;
        let condition = Box::new(self.expression()?);
        self.expect("then")?;
        let then = Box::new(self.expression()?);
        self.expect("else")?;
        let otherwise = Box::new(self.expression()?);
        Ok(Conditional { condition, then, otherwise, span: self.since(start) })
    }

    fn parenthesized(&mut self) -> Result<Parenthesized> {
        let start = self.expect("(")?;
        let value = Box::new(self.expression()?);
        self.expect(")")?;
        Ok(Parenthesized { value, span: self.since(start) })
    }

    fn block(&mut self) -> Result<Block> {
        let start = self.expect("{")?;
        let mut lets = Vec::new();
        while self.next.text == "let" {
            lets.push(self.local()?);
        }
        let result = Box::new(self.expression()?);
        self.expect("}")?;
        Ok(Block { lets, result, span: self.since(start) })
    }

    fn local(&mut self) -> Result<Let> {
        let start = self.expect("let")?;
        let name = self.identifier()?;
        self.expect("=")?;
        let value = self.expression()?;
        self.expect(";")?;
        Ok(Let { name, value, span: self.since(start) })
    }

    fn identifier(&mut self) -> Result<Identifier> {
        if !self.next.is_name() {
            return Err(self.expected("a name"));
        }
        let Token { text, span } = self.take();
        Ok(Identifier { text: text.to_owned(), span })
    }
}

// What any grammar needs.
impl<'a> Parser<'a> {
    fn take(&mut self) -> Token<'a> {
        self.end = self.next.span.end;
        std::mem::replace(&mut self.next, token_at(self.text, self.end))
    }

    /// Takes this token if it is the next, and says whether it was.
    fn skip(&mut self, token: &str) -> bool {
        (self.next.text == token).then(|| self.take()).is_some()
    }

    /// Takes this token, and gives its start.
    fn expect(&mut self, token: &str) -> Result<usize> {
        let start = self.next.span.start;
        if self.skip(token) { Ok(start) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    /// Items in brackets, with commas between them and perhaps after the last.
    fn list<T>(
        &mut self,
        open: &str,
        item: fn(&mut Self) -> Result<T>,
        close: &str,
    ) -> Result<Vec<T>> {
        self.expect(open)?;
        let mut items = Vec::new();
        while !self.skip(close) {
            items.push(item(self)?);
            if self.next.text != close && !self.skip(",") {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }

    fn since(&self, start: usize) -> Range<usize> {
        start..self.end
    }

    fn go_deeper(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(Diagnostic::error(self.next.span.clone(), "this is nested too deeply"));
        }
        Ok(())
    }

    fn expected(&self, wanted: &str) -> Diagnostic {
        let Token { text, span } = &self.next;
        let found = if text.is_empty() { "the end".to_owned() } else { format!("`{text}`") };
        Diagnostic::error(span.clone(), format!("expected {wanted}, found {found}"))
    }
}
