//! The name of this CPU, by which a profile is known to be at home.

/// The brand, with the family and model: a virtual machine gives many CPUs one brand.
#[cfg(target_arch = "x86_64")]
pub(crate) fn cpu_name() -> String {
    // SAFETY: every x86-64 CPU has the instruction. Later compilers know that.
    #[allow(unused_unsafe)]
    let ask = |leaf| unsafe { std::arch::x86_64::__cpuid(leaf) };
    let leaves = (0x8000_0002..=ask(0x8000_0000).eax.min(0x8000_0004)).map(ask);
    let words = leaves.flat_map(|leaf| [leaf.eax, leaf.ebx, leaf.ecx, leaf.edx]);
    let brand: Vec<u8> = words.flat_map(u32::to_le_bytes).collect();
    let parts = brand.split(|byte| !byte.is_ascii_graphic());
    let parts = parts.filter(|part| !part.is_empty());
    let brand = Vec::from_iter(parts.map(String::from_utf8_lossy)).join(" ");
    let id = ask(1).eax;
    let family = (id >> 8 & 0xf) + (id >> 20 & 0xff);
    let model = (id >> 4 & 0xf) | (id >> 12 & 0xf0);
    format!("{brand} (family {family}, model {model})")
}

/// Elsewhere the name would take a file or a call to the system, so the architecture stands for it.
#[cfg(not(target_arch = "x86_64"))]
pub(crate) fn cpu_name() -> String {
    format!("{} ({})", std::env::consts::ARCH, std::env::consts::OS)
}
