//! The floating-point environment that all of rankdrop assumes: rounding to nearest, gradual underflow, and no traps.
//!
//! A host may have set another, and threads inherit it. So each entry to the library runs [`in_default`]. On x86-64 only
//! the vector unit computes, and the x87 registers are left alone. Other processors than that and AArch64 are not set.

use std::hint::black_box;

/// Runs `work`, and the threads that it starts, in the default environment. The caller's modes and exception flags are
/// afterwards as they were, even if it unwinds.
pub fn in_default<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(registers::State);

    impl Drop for Restore {
        fn drop(&mut self) {
            registers::write(self.0);
        }
    }

    let _restore = Restore(registers::read());
    registers::write(registers::DEFAULT);
    // The compiler knows of no environment. Hiding the input and the output keeps the arithmetic between the writes.
    black_box(black_box(work)())
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod registers {
    use std::arch::asm;

    /// MXCSR.
    pub type State = u32;
    /// Every exception is masked.
    pub const DEFAULT: State = 0x1f80;

    pub fn read() -> State {
        let mut state = 0;
        // SAFETY: it writes the four bytes of `state`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut state, options(nostack, preserves_flags)) };
        state
    }

    pub fn write(state: State) {
        // SAFETY: the state is the default, or the one that the caller's own code ran in.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const state, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
#[allow(unsafe_code)]
mod registers {
    use std::arch::asm;

    /// FPCR and FPSR.
    pub type State = [u64; 2];
    pub const DEFAULT: State = [0, 0];

    pub fn read() -> State {
        let (control, status);
        // SAFETY: it only reads two registers.
        unsafe { asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status, options(nostack)) };
        [control, status]
    }

    pub fn write([control, status]: State) {
        // SAFETY: the state is the default, or the one that the caller's own code ran in.
        unsafe { asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) control, in(reg) status, options(nostack)) };
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod registers {
    pub type State = ();
    pub const DEFAULT: State = ();

    pub fn read() -> State {}

    pub fn write((): State) {}
}
