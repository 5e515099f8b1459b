//! ASTs, aspects and languages that come out of a `macro_rules!`.

use language::*;

macro_rules! operators {
    (
        $visibility:vis $ast:ident, $aspect:ident, $number:ty, $operand:ty,
        $($(#[$meta:meta])* $name:ident => $operation:expr),*
    ) => {
        #[rag_core::ast]
        mod $ast {
            $visibility enum Expr {
                Number($number),
                $($(#[$meta])* $name { left: $operand, right: $operand },)*
            }
        }

        #[rag_core::aspect($ast)]
        mod $aspect {
            impl Expr {
                #[syn]
                fn value(self) -> $number;
            }

            impl Expr::Number {
                fn value(self) -> $number {
                    self.field0()
                }
            }

            $($(#[$meta])* impl Expr::$name {
                fn value(self) -> $number {
                    $operation(self.left().value(), self.right().value())
                }
            })*
        }
    };
}

operators! {
    pub(crate) ast, values, i64, Box<Expr>,
    /// A sum.
    Add => i64::wrapping_add,
    #[cfg(test)]
    Max => i64::max,
    #[cfg(not(test))]
    Gone => missing
}

macro_rules! refined {
    ($base:path, $owner:ty, $result:ty, $factor:expr, $this:ident, $body:block) => {
        #[rag_core::aspect($base, values)]
        mod scaled {
            impl $owner {
                #[refine]
                fn value(self) -> i64 {
                    previous() * $factor
                }

                #[syn]
                fn itself($this) -> $result $body
            }
        }

        rag_core::language!(mod language = $base + values + scaled);
    };
}

refined!(self::ast, Expr::Number, Option<Expr::Number>, 1 + 1, self, { Some(self) });

#[test]
fn fragments_of_every_kind_keep_their_meaning() {
    let number = |value| Box::new(ast::Expr::Number(value));
    let left = Box::new(ast::Expr::Max { left: number(1), right: number(5) });
    let tree = Tree::new(ast::Expr::Add { left, right: number(10) });
    assert_eq!(tree.root().value(), 30);
    let Some(Node::Expr(Expr::Number(last))) = tree.root().descendants().last() else {
        panic!("another kind")
    };
    assert_eq!(last.itself(), Some(last));
}
