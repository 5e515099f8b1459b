//! What another process takes of the processor and the memory.

use std::process::Child;
use std::time::Duration;

/// Of a process that has ended, with the children that it has waited for.
pub struct Usage {
    /// Whether its status is zero.
    pub has_succeeded: bool,
    /// In user and in kernel mode.
    pub processor_time: Duration,
    /// Of resident memory.
    pub peak_bytes: usize,
}

/// Waits until it has ended.
#[expect(unsafe_code)]
pub fn usage(child: Child) -> Usage {
    let mut status = 0;
    // SAFETY: all bytes may be zero in an `rusage`, and both pointers are to live values.
    let usage = unsafe {
        let mut usage = std::mem::zeroed::<libc::rusage>();
        assert!(libc::wait4(child.id().cast_signed(), &mut status, 0, &mut usage) > 0);
        usage
    };
    let time = |it: libc::timeval| Duration::new(it.tv_sec as u64, it.tv_usec as u32 * 1000);
    Usage {
        has_succeeded: status == 0,
        processor_time: time(usage.ru_utime) + time(usage.ru_stime),
        peak_bytes: usage.ru_maxrss as usize * 1024,
    }
}

/// What all threads of a running process have taken so far.
#[expect(unsafe_code)]
pub fn processor_time(process: u32) -> Duration {
    let mut clock = 0;
    // SAFETY: all bytes may be zero in a `timespec`, and the pointers are to live values.
    let time = unsafe {
        let mut time = std::mem::zeroed::<libc::timespec>();
        assert_eq!(libc::clock_getcpuclockid(process.cast_signed(), &mut clock), 0);
        assert_eq!(libc::clock_gettime(clock, &mut time), 0);
        time
    };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}
