//! Tells one version of a grammar's `node-types.json` from another.

/// FNV-1a, which is the same on every machine. Layout and line ends do not count.
pub(crate) fn fingerprint(node_types: &str) -> u64 {
    let bytes = node_types.bytes().filter(|byte| !byte.is_ascii_whitespace());
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}
