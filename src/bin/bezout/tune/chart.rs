//! The curves of one cutoff, as SVG with logarithmic axes.

use std::fmt::Write;

use super::search::{Curves, Finding};

/// The edges of the plot.
const ACROSS: [f64; 2] = [52.0, 344.0];
const UP: [f64; 2] = [168.0, 22.0];

struct Line {
    class: &'static str,
    /// Each with what to say when it is pointed at.
    points: Vec<(f64, f64, String)>,
}

struct Axis {
    ends: [f64; 2],
    edges: [f64; 2],
}

impl Axis {
    /// Holds the values, and spans at least `ratio`, so that noise does not look like a slope.
    fn new(values: impl Iterator<Item = f64>, ratio: f64, edges: [f64; 2]) -> Self {
        let widen = |[low, high]: [f64; 2], x: f64| [low.min(x), high.max(x)];
        let [low, high] = values.fold([f64::MAX, f64::MIN], widen);
        let room = (ratio * low / high).sqrt().max((high / low).powf(0.04));
        let ends = [low / room, high * room];
        Self { ends, edges }
    }

    fn place(&self, value: f64) -> f64 {
        let ([low, high], [from, to]) = (self.ends, self.edges);
        from + (to - from) * ((value / low).ln() / (high / low).ln()).clamp(0.0, 1.0)
    }

    /// A few round values.
    fn ticks(&self) -> Vec<f64> {
        let [low, high] = self.ends;
        let round = |steps: &[f64], powers: std::ops::Range<i32>| -> Vec<f64> {
            let all = powers.flat_map(|k| steps.iter().map(move |step| step * 10f64.powi(k)));
            all.filter(|tick| (low..=high).contains(tick)).collect()
        };
        if high / low > 200.0 {
            return round(&[1.0], -12..12);
        } else if high / low > 6.0 {
            return round(&[1.0, 2.0, 5.0], -12..12);
        }
        let power = (high - low).log10().floor() as i32 - 1;
        let steps = [2.0, 5.0, 10.0, 20.0].map(|step| step * 10f64.powi(power));
        let step = steps.into_iter().find(|step| (high - low) / step <= 5.0);
        let step = step.unwrap_or(steps[3]);
        let counts = (low / step).ceil() as u64..=(high / step) as u64;
        counts.map(|count| count as f64 * step).collect()
    }
}

/// To three figures, without trailing zeros.
fn number(value: f64) -> String {
    let (value, suffix) = match value {
        1e6.. => (value / 1e6, "M"),
        1e4.. => (value / 1e3, "k"),
        _ => (value, ""),
    };
    let text = format!(
        "{value:.*}",
        (2.0 - value.log10().floor()).max(1.0) as usize
    );
    format!(
        "{}{suffix}",
        text.trim_end_matches('0').trim_end_matches('.')
    )
}

fn duration(seconds: f64) -> String {
    match seconds {
        1e-3.. => format!("{} ms", number(seconds * 1e3)),
        1e-6.. => format!("{} µs", number(seconds * 1e6)),
        _ => format!("{} ns", number(seconds * 1e9)),
    }
}

/// The lines, and the titles of the two axes.
fn lines(curves: &Curves) -> (Vec<Line>, [String; 2]) {
    match curves {
        Curves::Crossover(points) => {
            // Dividing out most of the growth lets the two curves be told apart.
            let (first, last) = (&points[0], &points[points.len() - 1]);
            let slope = (last.1[0] / first.1[0]).ln() / (last.0 as f64 / first.0 as f64).ln();
            let power = (slope.round() as usize).min(3);
            let line = |(side, class)| {
                let point = |&(n, times): &(usize, [f64; 2])| {
                    let (x, time): (f64, f64) = (n as f64, times[side]);
                    let note = format!("n = {n}, {class} the method: {}", duration(time));
                    (x, time * 1e9 / x.powi(power as i32), note)
                };
                let points = points.iter().map(point).collect();
                Line { class, points }
            };
            let unit = ["ns", "ns ÷ n", "ns ÷ n²", "ns ÷ n³"][power];
            let lines = [(1usize, "without"), (0, "with")].map(line);
            (lines.into(), ["size n".into(), unit.into()])
        }
        Curves::Best(sizes, values) => {
            let line = |class, name: &str, ratio: &dyn Fn(&[f64]) -> f64| {
                let point = |(value, ratios): &(usize, Vec<f64>)| {
                    let note = format!("{value}, {name}: {:.3}", ratio(ratios));
                    (*value.max(&1) as f64, ratio(ratios), note)
                };
                let points = values.iter().map(point).collect();
                Line { class, points }
            };
            let each = |(i, size)| line("size", &format!("at size {size}"), &|all| all[i]);
            let mean = |all: &[f64]| all.iter().product::<f64>().powf(1.0 / all.len() as f64);
            let mut lines: Vec<_> = sizes.iter().enumerate().map(each).collect();
            lines.push(line("mean", "on average", &mean));
            (lines, ["value".into(), "time ÷ time before".into()])
        }
    }
}

pub fn chart(found: &Finding) -> String {
    let (lines, [across, up]) = lines(&found.curves);
    let points = || lines.iter().flat_map(|line| &line.points);
    let x = Axis::new(points().map(|point| point.0), 1.5, ACROSS);
    let y = Axis::new(points().map(|point| point.1), 1.25, UP);
    let ([left, right], [bottom, top]) = (ACROSS, UP);
    let mut svg = format!(
        "<svg viewBox='0 0 360 204' role='img' aria-label='Times for {}'>\
         <text x='{right}' y='200' text-anchor='end'>{across}</text><text x='4' y='11'>{up}</text>",
        found.cutoff.key
    );
    for tick in x.ticks() {
        let (at, label) = (x.place(tick), number(tick));
        let _ = write!(
            svg,
            "<path class='grid' d='M{at:.1} {top}V{bottom}'/>\
             <text x='{at:.1}' y='183' text-anchor='middle'>{label}</text>"
        );
    }
    for tick in y.ticks() {
        let (at, label) = (y.place(tick), number(tick));
        let _ = write!(
            svg,
            "<path class='grid' d='M{left} {at:.1}H{right}'/>\
             <text x='46' y='{at:.1}' dy='4' text-anchor='end'>{label}</text>"
        );
    }
    for (class, value) in [("before", found.cutoff.value), ("chosen", found.chosen)] {
        let value = value.max(1) as f64;
        let _ = match x.place(value) {
            _ if class == "before" && found.chosen == found.cutoff.value => Ok(()),
            // An arrow points to a value that is off the chart.
            at if at >= right => write!(
                svg,
                "<path class='{class}' d='M{at} 16h-24m18 -4l6 4l-6 4'/>"
            ),
            at if at <= left => write!(
                svg,
                "<path class='{class}' d='M{at} 16h24m-18 -4l-6 4l6 4'/>"
            ),
            at => write!(svg, "<path class='{class}' d='M{at:.1} {top}V{bottom}'/>"),
        };
    }
    for Line { class, points } in &lines {
        let (mut path, mut dots) = (String::new(), String::new());
        for (across, up, note) in points {
            let (across, up) = (x.place(*across), y.place(*up));
            let _ = write!(path, "{across:.1},{up:.1} ");
            let _ = write!(
                dots,
                "<circle cx='{across:.1}' cy='{up:.1}' r='2'><title>{note}</title></circle>"
            );
        }
        let _ = write!(
            svg,
            "<g class='{class}'><polyline points='{path}'/>{dots}</g>"
        );
    }
    svg + "</svg>"
}
