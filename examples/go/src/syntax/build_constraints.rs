//! Which files belong to a build for linux/amd64 without cgo.

const SYSTEMS: &str = "aix android darwin dragonfly freebsd hurd illumos ios js linux nacl netbsd \
    openbsd plan9 solaris wasip1 windows zos";
const ARCHITECTURES: &str = "386 amd64 amd64p32 arm armbe arm64 arm64be loong64 mips mipsle mips64 \
    mips64le mips64p32 mips64p32le ppc ppc64 ppc64le riscv riscv64 s390 s390x sparc sparc64 wasm";
const EXPERIMENTS: &str =
    "regabiwrappers regabiargs aliastypeparams swissmap synchashtriemap dwarf5";
const MINOR_VERSION: u32 = 25;

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|it| it == word)
}

/// Whether a file of this name is Go source for the target, and no test.
pub fn is_source_name(name: &str) -> bool {
    if !name.ends_with(".go") || name.ends_with("_test.go") || name.starts_with(['_', '.']) {
        return false;
    }
    let stem = name.split('.').next().unwrap_or(name);
    match Vec::from_iter(stem.split('_').skip(1))[..] {
        [.., system, last] if is_among(system, SYSTEMS) && is_among(last, ARCHITECTURES) => {
            is_set(system) && is_set(last)
        }
        [.., last] if is_among(last, SYSTEMS) || is_among(last, ARCHITECTURES) => is_set(last),
        _ => true,
    }
}

fn is_set(tag: &str) -> bool {
    let minor = tag.strip_prefix("go1.").and_then(|minor| minor.parse().ok());
    is_among(tag, "linux unix amd64 amd64.v1 gc")
        || minor.is_some_and(|minor| (1..=MINOR_VERSION).contains(&minor))
        || tag.strip_prefix("goexperiment.").is_some_and(|name| is_among(name, EXPERIMENTS))
}

/// Whether the constraints in the comments before the package clause hold. `None` if one is
/// malformed.
pub fn are_met(header: &str) -> Option<bool> {
    let mut is_in_comment = false;
    let lines = header.lines().map(|line| line.trim_start_matches('\u{feff}').trim());
    let lines = Vec::from_iter(lines.filter(|line| {
        let was_in_comment = is_in_comment;
        if is_in_comment || !line.starts_with("//") {
            is_in_comment = line
                .rfind("/*")
                .max(line.rfind("*/"))
                .map_or(is_in_comment, |at| line[at..].starts_with('/'));
        }
        !was_in_comment
    }));
    if let Some(mut condition) = lines.iter().find_map(|line| directive(line, "//go:build")) {
        return any(&mut condition).filter(|_| condition.trim().is_empty());
    }
    // The older form counts only if a blank line follows it.
    let old = &lines[..lines.iter().rposition(|line| line.is_empty()).unwrap_or(0)];
    let holds = |tag: &str| tag.strip_prefix('!').map_or_else(|| is_set(tag), |tag| !is_set(tag));
    let mut conditions =
        old.iter().filter_map(|line| directive(line.strip_prefix("//")?.trim(), "+build"));
    Some(conditions.all(|it| it.split_whitespace().any(|option| option.split(',').all(holds))))
}

fn directive<'a>(line: &'a str, word: &str) -> Option<&'a str> {
    line.strip_prefix(word).filter(|rest| rest.starts_with([' ', '\t']))
}

fn eat(rest: &mut &str, word: &str) -> bool {
    rest.trim_start().strip_prefix(word).map(|after| *rest = after).is_some()
}

fn any(rest: &mut &str) -> Option<bool> {
    let mut value = all(rest)?;
    while eat(rest, "||") {
        value |= all(rest)?;
    }
    Some(value)
}

fn all(rest: &mut &str) -> Option<bool> {
    let mut value = atom(rest)?;
    while eat(rest, "&&") {
        value &= atom(rest)?;
    }
    Some(value)
}

fn atom(rest: &mut &str) -> Option<bool> {
    if eat(rest, "!") {
        return crate::deep(|| atom(rest)).map(|value| !value);
    }
    if eat(rest, "(") {
        return crate::deep(|| any(rest)).filter(|_| eat(rest, ")"));
    }
    let text = rest.trim_start();
    let end = text.find(|it: char| !it.is_alphanumeric() && it != '_' && it != '.');
    let (tag, after) = text.split_at(end.unwrap_or(text.len()));
    *rest = after;
    (!tag.is_empty()).then(|| is_set(tag))
}
