use rag_renamed::sums;

#[rag_core::aspect(sums)]
mod extension {
    impl Term {
        #[syn]
        fn text(self) -> String;

        #[inh]
        fn is_last(self) -> bool;
    }

    impl Term::Number {
        fn text(self) -> String {
            self.value().to_string()
        }

        fn value(self) -> i64 {
            0
        }

        #[refine]
        fn valeu(self) -> i64 {
            previous()
        }
    }

    impl Term::Group {
        #[eq(terms[index])]
        fn is_last(self) -> bool {
            index + 1 == self.terms().len()
        }
    }
}

rag_core::language!(mod dialect = sums + extension);

fn is_number(term: sums::Term<'_>) -> bool {
    match term {
        sums::Term::Number(_) => true,
        sums::Term::Group(_) => false,
    }
}

fn main() {}
