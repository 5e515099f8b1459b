// There are 2^40 paths from the root, so a check that walked them would never end.
macro_rules! layers {
    ($($a:ident $b:ident => $next_a:ident $next_b:ident,)*) => {
        #[rag_core::ast]
        mod ast {
            pub struct Root { pub a: A0, pub b: B0 }
            $(
                pub struct $a { pub a: Box<$next_a>, pub b: Box<$next_b> }
                pub struct $b { pub a: Box<$next_a>, pub b: Box<$next_b> }
            )*
            pub struct A39 { pub leaf: Leaf }
            pub struct B39 { pub leaf: Leaf }
            pub struct Leaf;
        }
    };
}

layers! {
    A0 B0 => A1 B1, A1 B1 => A2 B2, A2 B2 => A3 B3, A3 B3 => A4 B4,
    A4 B4 => A5 B5, A5 B5 => A6 B6, A6 B6 => A7 B7, A7 B7 => A8 B8,
    A8 B8 => A9 B9, A9 B9 => A10 B10, A10 B10 => A11 B11, A11 B11 => A12 B12,
    A12 B12 => A13 B13, A13 B13 => A14 B14, A14 B14 => A15 B15, A15 B15 => A16 B16,
    A16 B16 => A17 B17, A17 B17 => A18 B18, A18 B18 => A19 B19, A19 B19 => A20 B20,
    A20 B20 => A21 B21, A21 B21 => A22 B22, A22 B22 => A23 B23, A23 B23 => A24 B24,
    A24 B24 => A25 B25, A25 B25 => A26 B26, A26 B26 => A27 B27, A27 B27 => A28 B28,
    A28 B28 => A29 B29, A29 B29 => A30 B30, A30 B30 => A31 B31, A31 B31 => A32 B32,
    A32 B32 => A33 B33, A33 B33 => A34 B34, A34 B34 => A35 B35, A35 B35 => A36 B36,
    A36 B36 => A37 B37, A37 B37 => A38 B38, A38 B38 => A39 B39,
}

#[rag_core::aspect(ast)]
mod depths {
    impl Leaf {
        #[inh]
        fn covered(self) -> u8;

        #[inh]
        fn half_covered(self) -> u8;
    }

    impl A39 {
        #[eq(leaf)]
        fn covered(self) -> u8 {
            0
        }

        #[eq(leaf)]
        fn half_covered(self) -> u8 {
            0
        }
    }

    impl B39 {
        #[eq(leaf)]
        fn covered(self) -> u8 {
            1
        }
    }
}

rag_core::language!(mod language = ast + depths);

fn main() {}
