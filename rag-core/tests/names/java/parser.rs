//! Reads the cases. Each `package` starts a compilation unit, and a package's name is in lower case.

use std::collections::VecDeque;

use super::syntax::ast::*;

struct Parser<'a>(VecDeque<(&'a str, u32)>);

pub fn parse(text: &str) -> Program {
    let mut parser =
        Parser(text.lines().zip(1..).flat_map(|(line, number)| tokens(line, number)).collect());
    let mut packages = Vec::<Package>::new();
    while parser.eat("package") {
        let (name, _) = parser.name();
        parser.expect(";");
        let unit = parser.unit();
        match packages.iter_mut().find(|package| package.name == name) {
            Some(package) => package.units.push(unit),
            None => packages.push(Package { name, units: vec![unit] }),
        }
    }
    assert_eq!(parser.0.front(), None);
    Program { packages }
}

fn tokens(line: &str, number: u32) -> Vec<(&str, u32)> {
    let mut rest = line.split("//").next().unwrap().trim();
    let mut all = Vec::new();
    while !rest.is_empty() {
        let word = rest.find(|it: char| !it.is_ascii_alphanumeric()).unwrap_or(rest.len());
        let (token, after) = rest.split_at(word.max(1));
        all.push((token, number));
        rest = after.trim_start();
    }
    all
}

impl Parser<'_> {
    fn unit(&mut self) -> Unit {
        let mut unit = Unit { imports: Vec::new(), classes: Vec::new() };
        while self.eat("import") {
            unit.imports.push(self.import());
            self.expect(";");
        }
        while !matches!(self.peek(0), "package" | "") {
            let modifiers = self.modifiers(false);
            unit.classes.push(self.class(modifiers));
        }
        unit
    }

    fn import(&mut self) -> Import {
        if self.eat("static") {
            return match self.ty() {
                ty if self.eat(".") && self.eat("*") => Import::Static { ty, member: None },
                Type::Member { owner, name, .. } => {
                    Import::Static { ty: *owner, member: Some(name) }
                }
                _ => panic!("a static import names a member"),
            };
        }
        if self.peek(2) != "*" {
            return Import::Single { ty: self.ty() };
        }
        let (name, line) = self.name();
        self.expect(".");
        self.expect("*");
        Import::OnDemand { package: PackageName { name, line } }
    }

    /// The access, and whether it is static.
    fn modifiers(&mut self, is_in_interface: bool) -> (Access, bool) {
        let words = [
            ("public", Access::Public),
            ("protected", Access::Protected),
            ("private", Access::Private),
        ];
        let written = words.into_iter().find(|(word, _)| self.eat(word)).map(|(_, access)| access);
        let default = if is_in_interface { Access::Public } else { Access::Package };
        self.eat("default");
        self.eat("abstract");
        (written.unwrap_or(default), self.eat("static"))
    }

    fn class(&mut self, (access, is_static): (Access, bool)) -> Class {
        let is_interface = self.name().0 == "interface";
        let (name, line) = self.name();
        let mut class = Class {
            name,
            line,
            access,
            is_static,
            bases: vec![],
            classes: vec![],
            fields: vec![],
            methods: vec![],
        };
        while self.eat("extends") || self.eat("implements") || self.eat(",") {
            class.bases.push(self.ty());
        }
        self.expect("{");
        while !self.eat("}") {
            self.member(&mut class, is_interface);
        }
        class
    }

    fn member(&mut self, class: &mut Class, is_in_interface: bool) {
        let (access, is_static) = self.modifiers(is_in_interface);
        if matches!(self.peek(0), "class" | "interface") {
            return class.classes.push(self.class((access, is_static)));
        }
        let ty = self.ty();
        let (name, line) = self.name();
        if self.peek(0) == "(" {
            let params = self.list(Self::param);
            let result = self.body();
            class.methods.push(Method { name, line, access, is_static, params, result });
        } else {
            let value = self.eat("=").then(|| self.expr());
            self.expect(";");
            let is_static = is_static || is_in_interface;
            class.fields.push(Field { name, line, access, is_static, ty, value });
        }
    }

    fn param(&mut self) -> Param {
        let ty = self.ty();
        let (name, line) = self.name();
        Param { name, line, ty }
    }

    fn body(&mut self) -> Option<Expr> {
        if self.eat(";") {
            return None;
        }
        self.expect("{");
        self.expect("return");
        let result = self.expr();
        self.expect(";");
        self.expect("}");
        Some(result)
    }

    fn ty(&mut self) -> Type {
        let (name, line) = self.name();
        let mut ty = match name.as_str() {
            "int" | "boolean" => Type::Primitive { name, line },
            _ if name.starts_with(char::is_uppercase) => Type::Simple { name, line },
            _ => {
                self.expect(".");
                Type::InPackage { package: PackageName { name, line }, name: self.name().0, line }
            }
        };
        while self.peek(1) != "*" && self.eat(".") {
            ty = Type::Member { owner: Box::new(ty), name: self.name().0, line };
        }
        ty
    }

    fn expr(&mut self) -> Expr {
        let (name, line) = self.name();
        let mut expr = match self.peek(0) {
            _ if name.starts_with(|it: char| it.is_ascii_digit()) => Expr::Literal,
            "(" => Expr::Call { name, line, arguments: self.list(Self::argument) },
            _ => Expr::Name { name, line },
        };
        while self.eat(".") {
            let target = Box::new(expr);
            let (name, line) = self.name();
            expr = match self.peek(0) {
                "(" => Expr::Send { target, name, line, arguments: self.list(Self::argument) },
                _ => Expr::Field { target, name, line },
            };
        }
        expr
    }

    fn argument(&mut self) -> String {
        if self.name().0 == "true" { "boolean" } else { "int" }.to_owned()
    }

    fn list<T>(&mut self, item: fn(&mut Self) -> T) -> Vec<T> {
        self.expect("(");
        let mut items = Vec::new();
        while !self.eat(")") {
            items.push(item(self));
            self.eat(",");
        }
        items
    }

    fn name(&mut self) -> (String, u32) {
        let (token, line) = self.0.pop_front().expect("the text goes on");
        (token.to_owned(), line)
    }

    fn peek(&self, ahead: usize) -> &str {
        self.0.get(ahead).map_or("", |it| it.0)
    }

    fn eat(&mut self, token: &str) -> bool {
        self.0.pop_front_if(|it| it.0 == token).is_some()
    }

    fn expect(&mut self, token: &str) {
        assert!(self.eat(token), "expected `{token}`, found {:?}", self.0.front());
    }
}
