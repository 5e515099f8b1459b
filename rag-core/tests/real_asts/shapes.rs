//! Every way of holding children and data.

use language::*;

#[rag_core::ast]
mod ast {
    type Block = Vec<Stmt>;
    type Operand = Box<Expr>;

    #[derive(Clone, Debug, PartialEq)]
    enum Stmt {
        Pass,
        Eval(Expr),
        Define(Function),
        Return { value: Option<Box<Expr>> },
    }

    #[root]
    #[derive(Clone, Debug, Default, PartialEq)]
    pub(crate) struct Module(pub(crate) Block);

    #[derive(Clone, Debug, PartialEq)]
    pub(super) struct Function {
        pub(crate) name: String,
        pub(crate) body: Block,
        pub(crate) marker: Marker,
    }

    #[derive(Clone, Debug, PartialEq)]
    struct Marker;

    #[derive(Clone, Debug, PartialEq)]
    #[non_exhaustive]
    enum Expr {
        Number(i64),
        Binary(Operand, Operator, Box<Self>),
        Array { holes: Vec<Option<Self>> },
        Matrix { rows: Vec<Vec<Expr>> },
        Lambda { defaults: Option<Vec<Expr>>, body: Box<Stmt> },
    }

    #[data]
    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Operator {
        Plus,
        Minus,
    }

    impl Expr {
        pub(crate) fn binary(left: i64, operator: Operator, right: i64) -> Self {
            Self::Binary(Box::new(Self::Number(left)), operator, Box::new(Self::Number(right)))
        }
    }
}

#[rag_core::aspect(ast)]
mod meaning {
    impl Module {
        #[coll]
        fn numbers(self) -> Vec<i64>;
    }

    impl Expr {
        #[syn]
        fn value(self) -> Option<i64> {
            None
        }

        #[syn]
        fn leftmost(self) -> Self {
            match self {
                Self::Binary(binary) => binary.field0().leftmost(),
                _ => self,
            }
        }
    }

    impl Expr::Number {
        fn value(self) -> Option<i64> {
            Some(self.field0())
        }

        #[contributes(numbers)]
        fn own_number(self) -> i64 {
            self.field0()
        }
    }

    impl Expr::Binary {
        fn value(self) -> Option<i64> {
            let left = self.field0().value()?;
            let right = self.field2().value()?;
            Some(if self.field1() == Operator::Plus { left + right } else { left - right })
        }
    }
}

rag_core::language!(mod language = ast + meaning);

fn module() -> ast::Module {
    use ast::{Expr::*, Stmt::*};
    let lambda = Lambda { defaults: Some(vec![Number(8)]), body: Box::new(Return { value: None }) };
    let body = vec![Pass, Return { value: Some(Box::new(lambda)) }];
    ast::Module(vec![
        Eval(ast::Expr::binary(1, ast::Operator::Minus, 2)),
        Eval(Array { holes: vec![None, Some(Number(3)), None] }),
        Eval(Matrix { rows: vec![vec![Number(4), Number(5)], vec![], vec![Number(6)]] }),
        Define(ast::Function { name: "f".into(), body, marker: ast::Marker }),
    ])
}

fn expression(tree: &Tree, index: usize) -> Expr<'_> {
    let Some(Stmt::Eval(eval)) = tree.root().field0().get(index) else { panic!("no expression") };
    eval.field0()
}

#[test]
fn every_shape_survives_the_round_trip() {
    assert_eq!(Tree::new(module()).root().to_ast(), module());
}

#[test]
fn every_child_is_visited_in_order() {
    assert_eq!(*Tree::new(module()).root().numbers(), [1, 2, 3, 4, 5, 6, 8]);
}

#[test]
fn a_tuple_variant_mixes_children_and_data() {
    let tree = Tree::new(module());
    assert_eq!(expression(&tree, 0).value(), Some(-1));
    assert_eq!(expression(&tree, 0).leftmost().value(), Some(1));
}

#[test]
fn lists_keep_their_holes_and_their_nesting() {
    let tree = Tree::new(module());
    let (Expr::Array(array), Expr::Matrix(matrix)) = (expression(&tree, 1), expression(&tree, 2))
    else {
        panic!("other kinds")
    };
    let values: Vec<_> = array.holes().iter().map(|item| item?.value()).collect();
    assert_eq!(values, [None, Some(3), None]);
    assert_eq!(matrix.rows().iter().map(rag_core::List::len).collect::<Vec<_>>(), [2, 0, 1]);
    assert_eq!(matrix.rows().last().unwrap().first().unwrap().parent().unwrap(), matrix);
}

#[test]
fn a_variant_offers_the_fields_of_the_struct_it_wraps() {
    let tree = Tree::new(module());
    let Some(Stmt::Define(define)) = tree.root().field0().last() else { panic!("no function") };
    assert_eq!(define.name(), "f");
    assert_eq!(define.marker().parent().unwrap(), define.field0());
    assert_eq!(define.body().first().unwrap().kind(), "Stmt::Pass");
}
