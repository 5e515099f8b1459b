//! A running program's input and output, on which no wait outlasts a signal for long.

#[cfg(not(unix))]
pub fn standard(_: &std::sync::atomic::AtomicBool) -> (std::io::Stdin, std::io::Stdout) {
    (std::io::stdin(), std::io::stdout())
}

#[cfg(unix)]
pub use unix::standard;

#[cfg(unix)]
mod unix {
    use std::io::{self, Read, Stdin, Stdout, Write};
    use std::os::fd::AsFd;
    use std::sync::atomic::{AtomicBool, Ordering};

    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::io::Errno;

    /// A signal breaks a wait off, unless it came just before. So no wait is longer than this.
    const TICK: Timespec = Timespec { tv_sec: 0, tv_nsec: 100_000_000 };
    /// The ticks that the output's reader may take after a signal.
    const PATIENCE: u32 = 20;
    /// So much fits a pipe that is ready, without a wait.
    const SURE_TO_FIT: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

    pub struct Stream<'flag, S> {
        stream: S,
        is_interrupted: &'flag AtomicBool,
        ticks_left: u32,
    }

    pub fn standard(is_interrupted: &AtomicBool) -> (Stream<'_, Stdin>, Stream<'_, Stdout>) {
        (
            Stream { stream: io::stdin(), is_interrupted, ticks_left: 0 },
            Stream { stream: io::stdout(), is_interrupted, ticks_left: PATIENCE },
        )
    }

    impl<S: AsFd> Stream<'_, S> {
        fn wait_for(&mut self, event: PollFlags) -> io::Result<()> {
            // Any other outcome is for the read or the write to report.
            while let Ok(0) | Err(Errno::INTR) =
                poll(&mut [PollFd::new(&self.stream, event)], Some(&TICK))
            {
                if self.is_interrupted.load(Ordering::Relaxed) {
                    let left = self.ticks_left.checked_sub(1);
                    self.ticks_left = left.ok_or(io::ErrorKind::TimedOut)?;
                }
            }
            Ok(())
        }
    }

    impl Read for Stream<'_, Stdin> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            // Endless blanks would keep `readi` from ever reaching a jump.
            if self.is_interrupted.load(Ordering::Relaxed) {
                return Err(io::ErrorKind::TimedOut.into());
            }
            self.wait_for(PollFlags::IN)?;
            Ok(rustix::io::read(&self.stream, buffer)?)
        }
    }

    impl Write for Stream<'_, Stdout> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.wait_for(PollFlags::OUT)?;
            Ok(rustix::io::write(&self.stream, &bytes[..bytes.len().min(SURE_TO_FIT)])?)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
}
