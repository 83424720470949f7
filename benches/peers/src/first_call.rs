//! The first call in a new process, and the memory that it takes.
//!
//! The parent pipes one encoded input to a copy of this program, so that nothing of any library
//! has run there before.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use crate::Fallible;
use crate::contestant::Problem;
use crate::options::Options;
use crate::race::{kernel_seconds, time};
use crate::rows::Row;

#[derive(Clone, Copy, Debug)]
pub struct FirstCall {
    pub name: &'static str,
    pub seconds: f64,
    /// The part of that time spent in the kernel.
    pub kernel: f64,
    /// The peak of resident memory: operands, result, tables and scratch, but no code.
    pub bytes: u64,
    /// A hash of the answer.
    pub digest: u64,
}

/// Runs the contestant `name` once, in a new process.
pub fn measure(
    row: &Row,
    name: &'static str,
    problem: &Problem,
    options: &Options,
) -> Fallible<FirstCall> {
    let mut child = Command::new(env::current_exe()?)
        .args(["--child", name, &row.name])
        .args(
            options
                .cutoffs
                .iter()
                .flat_map(|cutoff| ["--cutoff", cutoff]),
        )
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let input = &problem.inputs[0];
    let pipe = child.stdin.as_mut().ok_or("no pipe to the new process")?;
    pipe.write_all(bytemuck::bytes_of(&[problem.size, input.len()]))?;
    pipe.write_all(bytemuck::cast_slice(input))?;
    let output = child.wait_with_output()?;
    let fields: Vec<_> = str::from_utf8(&output.stdout)?.split_whitespace().collect();
    let [seconds, kernel, bytes, digest] = fields[..] else {
        return Err(format!("the first call of {name} ended with {}", output.status).into());
    };
    Ok(FirstCall {
        name,
        seconds: seconds.parse()?,
        kernel: kernel.parse()?,
        bytes: bytes.parse()?,
        digest: digest.parse()?,
    })
}

/// The new process's side of [`measure`].
pub fn serve(row: &Row, name: &str, options: &Options) -> Fallible<()> {
    let at_start = status("RssAnon:")?;
    let mut header = [0usize; 2];
    io::stdin().read_exact(bytemuck::bytes_of_mut(&mut header))?;
    let mut input = vec![0u64; header[1]];
    io::stdin().read_exact(bytemuck::cast_slice_mut(&mut input))?;
    let problem = Problem {
        modulus: row.modulus,
        size: header[0],
        inputs: vec![input],
    };
    let mut contestants = row.load(&options.engine()?, &problem, |other| other == name)?;
    let (_, mut contestant) = contestants.pop().ok_or("no such contestant")?;

    // The encoded input is the harness's own: give its pages back, and reset the kernel's peak.
    drop(problem);
    // SAFETY: malloc_trim has no preconditions.
    unsafe { libc::malloc_trim(0) };
    fs::write("/proc/self/clear_refs", "5")?;

    let before = kernel_seconds();
    let seconds = time(|| contestant.keep(0))?;
    let kernel = kernel_seconds() - before;
    let bytes = status("VmHWM:")?.saturating_sub(status("RssFile:")? + at_start);
    let digest = BuildHasherDefault::<DefaultHasher>::new().hash_one(contestant.answer()?);
    println!("{seconds} {kernel} {bytes} {digest}");
    Ok(())
}

/// One of this process's amounts of memory, in bytes.
fn status(field: &str) -> Fallible<u64> {
    let status = fs::read_to_string("/proc/self/status")?;
    let kibibytes = (status.lines())
        .find_map(|line| line.strip_prefix(field)?.strip_suffix("kB"))
        .ok_or_else(|| format!("the kernel does not report {field}"))?;
    Ok(kibibytes.trim().parse::<u64>()? * 1024)
}
