macro_rules! doubled {
    ($then:ident [] $($tokens:tt)*) => { $then! { $($tokens)* } };
    ($then:ident [$_:tt $($times:tt)*] $($tokens:tt)*) => {
        doubled! { $then [$($times)*] $($tokens)* $($tokens)* }
    };
}

macro_rules! wide {
    ($($fields:tt)*) => {
        #[rag_core::ast]
        mod wide {
            pub struct Root($($fields)*);
            pub struct Leaf;
        }
    };
}

doubled! { wide [. . . . . . . . . . . . . . . .] Leaf, }

fn main() {}
