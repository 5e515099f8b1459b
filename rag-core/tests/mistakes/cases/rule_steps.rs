include!("../ast.rs");

#[rag_core::aspect(ast)]
mod types {
    impl Program {
        #[coll]
        fn errors(self) -> Vec<&'static str>;
    }

    #[rules(attribute = ty, errors = errors, bottom = 0)]
    impl Expr {
        #[syn]
        fn ty(self) -> u8;

        fn no_conclusion(self: Expr::Var, name: _) -> u8 {
            premise!(!name.is_empty(), "empty");
        }

        fn no_else(self: Expr::Number, digits: i64) -> u8 {
            if digits < 256 { 1 }
        }

        fn silent_arm(self: Expr::Add, left: Expr) -> u8 {
            match left {
                Expr::Number(_) => 1,
                _ => premise!(left.ty() == 1, "no number"),
            }
        }
    }

    #[rules(attribute = ty, errors = errors)]
    impl Stmt::While {
        fn cannot_fail(self, body: _) {
            let first = premise!(body.first(), "empty");
        }

        fn changes(self, body: _) {
            let mut rest = body.iter();
            let first = rest.next();
            premise!(first != rest.next(), "twice");
        }

        fn changes_by_borrow(self, body: _) {
            let rest = &mut body.iter();
            premise!(rest.next().is_some(), "empty");
        }

        fn returns(self, body: _) {
            if body.is_empty() {
                return;
            }
        }

        fn skips(self, body: _) {
            for stmt in body {
                if stmt.parent().is_none() {
                    continue;
                }
            }
        }

        fn hides_a_premise(self, body: _) {
            body.iter().for_each(|stmt| premise!(stmt.parent().is_some(), "orphan"));
        }

        fn switched_off(self) {
            #[cfg(any())]
            premise!(false, "never");
        }

        fn misspelt(self, condition: Expr) {
            has_typ!(condition, 1, "no number");
        }

        fn no_error(self, condition: Expr) {
            has_type!(condition, 1);
        }

        fn has_no_value(self, condition: Expr) {
            let fits = has_type!(condition, 1, "no number");
        }

        fn let_else(self, body: _) {
            let Some(first) = body.first() else { panic!() };
        }

        fn pattern_inside(self, body: _) {
            premise!(let Some(_) = body.first(), "empty");
        }

        fn bare_condition(self, body: _) {
            body.is_empty();
        }

        fn unused(self, condition: Expr) {
            premise!(self.body().is_empty(), "full");
        }

        fn two_nodes(self, condition: Expr) {
            premise!(type_of!(condition, 1), "no number");
        }

        fn no_node(condition: Expr) {}

        fn borrowed(&self) {}

        fn no_body(self);
    }
}

rag_core::language!(mod language = ast + types);

fn main() {}
