//! What the grammar takes and Lua 5.4 does not.

/// Syntax errors that tree-sitter lets pass.
#[rag_core::aspect(crate::ast, super::shapes::shapes)]
pub mod syntax {
    use rag_core::starts_before;

    use crate::Finding;
    use crate::ast::Token;

    #[rustfmt::skip]
    fn is_keyword(name: &str) -> bool {
        matches!(
            name,
            "and" | "break" | "do" | "else" | "elseif" | "end" | "false" | "for" | "function"
                | "goto" | "if" | "in" | "local" | "nil" | "not" | "or" | "repeat" | "return"
                | "then" | "true" | "until" | "while"
        )
    }

    /// Whether a line ends in this quoted string, other than after `\` or `\z`.
    fn breaks_line(mut text: &str) -> bool {
        while let Some((plain, escaped)) = text.split_once('\\').filter(|it| !it.0.contains('\n')) {
            let length = plain.len() + 1 + escaped.chars().next().map_or(0, char::len_utf8);
            text = escaped.strip_prefix('z').map_or(&text[length..], str::trim_start);
        }
        text.contains('\n')
    }

    /// The first escape in this quoted string whose number is too large.
    fn large_escape(mut text: &str) -> Option<&str> {
        loop {
            text = &text[text.find('\\')?..];
            let digits = text[1..].bytes().take(3).take_while(u8::is_ascii_digit).count();
            if digits > 0 && text[1..=digits].parse::<u8>().is_err() {
                return Some(&text[..=digits]);
            }
            if let Some(rest) = text.strip_prefix("\\u{") {
                let (code, _) = rest.split_once('}')?;
                if i32::from_str_radix(code, 16).is_err() {
                    return Some(&text[..code.len() + 4]);
                }
            }
            text = &text[text.ceil_char_boundary(2)..];
        }
    }

    impl HashBangLine {
        #[contributes(findings)]
        fn starts_the_file(self) -> Option<Finding<'_>> {
            (self.span().start > 0).then(|| Finding::error(self, "only a file may start with `#`"))
        }
    }

    impl Number {
        /// The grammar has LuaJIT's numerals too.
        #[contributes(findings)]
        fn is_a_numeral(self) -> Option<Finding<'_>> {
            let text = self.text();
            let is_foreign = text.ends_with(['i', 'I', 'l', 'L'])
                || matches!(text.as_bytes(), [b'0', b'b' | b'B', ..]);
            is_foreign.then(|| Finding::error(self, format!("Lua 5.4 has no numeral `{text}`")))
        }
    }

    impl Identifier {
        /// tree-sitter takes a keyword for a name wherever only a name fits.
        #[contributes(findings)]
        fn is_a_name(self) -> Option<Finding<'_>> {
            let name = self.text();
            let is_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
            (!is_word || is_keyword(name))
                .then(|| Finding::error(self, format!("`{}` is no name", name.escape_debug())))
        }
    }

    impl StringNode {
        #[contributes(findings)]
        fn ends_in_its_line(self) -> Option<Finding<'_>> {
            let is_open = !self.text().starts_with('[') && breaks_line(self.text());
            is_open.then(|| Finding::error(self, "this string does not end in its line"))
        }

        #[contributes(findings)]
        fn has_small_escapes(self) -> Option<Finding<'_>> {
            let escape = (!self.text().starts_with('[')).then(|| large_escape(self.text()))??;
            Some(Finding::error(self, format!("the escape `{escape}` is too large")))
        }
    }

    impl StatementLike {
        #[contributes(findings)]
        fn declares_no_global(self) -> Option<Finding<'_>> {
            let is_global = match self {
                StatementLike::ImplicitVariableDeclaration(_) => true,
                StatementLike::VariableDeclaration(it) => it.tokens().contains(Token::Global),
                StatementLike::FunctionDeclaration(it) => it.tokens().contains(Token::Global),
                _ => false,
            };
            is_global.then(|| Finding::error(self.inner(), "Lua 5.4 has no `global` declarations"))
        }
    }

    impl Parameters {
        #[contributes(findings)]
        fn end_at_the_dots(self) -> Option<Finding<'_>> {
            let dots = self.item()?;
            let last = self.name().last()?;
            starts_before(dots, last).then(|| Finding::error(last, "in Lua 5.4 `...` has no name"))
        }
    }

    impl VariableList {
        #[contributes(findings)]
        fn closes_at_most_one(self) -> Option<Finding<'_>> {
            let second = self.attribute().iter().filter(|it| it.item().text() == "close").nth(1)?;
            Some(Finding::error(second, "only one variable of a list may be `<close>`"))
        }
    }

    impl Attribute {
        #[contributes(findings)]
        fn is_known(self) -> Option<Finding<'_>> {
            let name = self.item().text();
            let is_known = name == "const" || name == "close";
            (!is_known).then(|| Finding::error(self, format!("there is no attribute `{name}`")))
        }

        #[contributes(findings)]
        fn follows_a_name(self) -> Option<Finding<'_>> {
            let first = self.parent()?.cast::<VariableList>()?.name().first()?;
            let is_ahead = starts_before(self, first.inner());
            is_ahead.then(|| Finding::error(self, "in Lua 5.4 an attribute follows its name"))
        }
    }
}
