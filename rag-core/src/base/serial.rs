//! Numbers that no two things in the process share.

#[cfg(target_has_atomic = "64")]
pub(crate) fn next() -> u64 {
    static ISSUED: std::sync::atomic::AtomicU64 = std::sync::atomic::AtomicU64::new(0);
    ISSUED.fetch_add(1, std::sync::atomic::Ordering::Relaxed)
}

#[cfg(not(target_has_atomic = "64"))]
pub(crate) fn next() -> u64 {
    static ISSUED: std::sync::Mutex<u64> = std::sync::Mutex::new(0);
    let mut issued = ISSUED.lock().expect("nothing panics under this lock");
    *issued += 1;
    *issued - 1
}
