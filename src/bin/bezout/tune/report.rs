//! The report of a run: one HTML page that needs no other file and no script.

use std::fmt::Write;

use super::Run;
use super::chart::chart;
use super::search::Finding;
use super::store::spell;

const STYLE: &str = include_str!("report.css");

const LEGEND: &str = "<p class='legend'>Lower is faster. \
    <span><i class='with'></i>with the method</span> <span><i class='without'></i>without it</span> \
    <span><i class='size'></i>one size of workload</span> <span><i class='mean'></i>their mean</span> \
    <span><i class='chosen'></i>chosen value</span> <span><i class='before'></i>value before</span> \
    An arrow stands for a value off the chart. Point at a dot for its figures.</p>";

/// A ratio of speeds as a change.
pub fn percent(gain: f64) -> String {
    format!("{:.1}% faster", (gain - 1.0) * 100.0)
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

fn section(found: &Finding) -> &str {
    found.cutoff.key.split('.').next().unwrap_or_default()
}

pub fn page(run: &Run, origin: &str) -> String {
    let (backend, mut changes) = (run.engine.backend(), Vec::from_iter(run.changes()));
    changes.sort_by(|a, b| b.gain.total_cmp(&a.gain));
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang='en'><meta charset='utf-8'>\
         <meta name='viewport' content='width=device-width'>\
         <title>Bezout tuning: {backend}</title>\n<style>{STYLE}</style>\n\
         <h1>Bezout tuning: <code>{backend}</code></h1>\n<p>{}</p>\n\
         <p>Cutoffs measured: <b>{}</b>, in {:.0} s. Changed: <b>{}</b>. \
         A value stays unless another is faster by more than the noise.</p>\n",
        escape(origin),
        run.findings.len(),
        run.seconds,
        changes.len(),
    );
    if !changes.is_empty() {
        let mean = changes.iter().map(|found| found.gain.ln()).sum::<f64>() / changes.len() as f64;
        let _ = writeln!(
            page,
            "<h2>Gain over the defaults</h2>\n<p>Each gain is a mean over the sizes that the change \
             affects. On average they are <b>{}</b>; other sizes are as before.</p>\n\
             <table><tr><th>Cutoff<th>Before<th>Chosen<th>Gain<th>",
            percent(mean.exp())
        );
        for found in &changes {
            let (key, gain) = (&found.cutoff.key, percent(found.gain));
            let [before, chosen] = [found.cutoff.value, found.chosen].map(spell);
            let width = 160.0 * (found.gain - 1.0) / (changes[0].gain - 1.0);
            let _ = writeln!(
                page,
                "<tr><td><a href='#{key}'><code>{key}</code></a><td>{before}<td>{chosen}<td>{gain}\
                 <td><div class='bar' style='width:{width:.0}px'></div>"
            );
        }
        page += "</table>\n";
    }

    // A description may begin "The same", so the order is that of the table.
    let table = run.engine.cutoff_table();
    let finding = |key: &str| run.findings.iter().find(|found| found.cutoff.key == key);
    let findings = Vec::from_iter(table.iter().filter_map(|cutoff| finding(&cutoff.key)));
    let _ = writeln!(page, "<h2>Curves</h2>\n{LEGEND}");
    for group in findings.chunk_by(|a, b| section(a) == section(b)) {
        let _ = writeln!(
            page,
            "<h3>[{}]</h3>\n<div class='charts'>",
            section(group[0])
        );
        group.iter().for_each(|found| page += &figure(found));
        page += "</div>\n";
    }
    page + "</html>\n"
}

fn figure(found: &Finding) -> String {
    let [before, chosen] = [found.cutoff.value, found.chosen].map(spell);
    let (class, verdict) = match before == chosen {
        true => ("kept", format!("stays at {chosen}")),
        false => (
            "changed",
            format!("{before} → {chosen}, {}", percent(found.gain)),
        ),
    };
    let (key, about, chart) = (&found.cutoff.key, escape(found.cutoff.about), chart(found));
    format!(
        "<figure id='{key}' class='{class}'><h4><code>{key}</code></h4><b>{verdict}</b>{chart}\
         <figcaption>{about}</figcaption></figure>\n"
    )
}
