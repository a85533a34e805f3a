//! A bar chart in SVG that reads on a light page and on a dark one.

use std::fmt::{self, Display};

use crate::report::times;

/// Its texts are the benchmark's own constants, and need no escaping.
#[derive(Clone)]
pub struct Chart {
    pub title: &'static str,
    pub bars: Vec<Bar>,
}

#[derive(Clone)]
pub struct Bar {
    pub name: &'static str,
    pub ratio: f64,
    pub is_lfa: bool,
}

const WIDTH: usize = 640;
const ROW: usize = 26;
const TOP: usize = 40;
const LEFT: usize = 130;
const LONGEST_BAR: f64 = 440.0;

const STYLE: &str = "\
    svg { font: 14px system-ui, sans-serif } \
    .page { fill: #fff } text { fill: #1f2328 } .lfa { fill: #0969da } .peer { fill: #8c959f } \
    @media (prefers-color-scheme: dark) { \
    .page { fill: #0d1117 } text { fill: #e6edf3 } .lfa { fill: #4493f8 } .peer { fill: #6e7681 } }";

impl Display for Chart {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let title = self.title;
        let height = TOP + ROW * self.bars.len() + 8;
        let size = format!(r#"width="{WIDTH}" height="{height}""#);
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" role="img" {size} viewBox="0 0 {WIDTH} {height}">
<title>{title}</title>
<style>{STYLE}</style>
<rect class="page" {size}/>
<text x="12" y="24" font-weight="bold">{title}</text>"#
        )?;
        let mut bars: Vec<&Bar> = self.bars.iter().collect();
        bars.sort_by(|a, b| b.ratio.total_cmp(&a.ratio));
        for (index, Bar { name, ratio, is_lfa }) in bars.iter().enumerate() {
            let (class, owner) = if *is_lfa { ("lfa", "LFA ") } else { ("peer", "") };
            let length = (ratio / bars[0].ratio * LONGEST_BAR) as usize;
            let top = TOP + ROW * index;
            let (baseline, name_end, figure_start) = (top + 14, LEFT - 8, LEFT + length + 8);
            writeln!(
                f,
                r#"<text x="{name_end}" y="{baseline}" text-anchor="end">{owner}{name}</text>
<rect class="{class}" x="{LEFT}" y="{top}" width="{length}" height="18" rx="2"/>
<text x="{figure_start}" y="{baseline}">{}</text>"#,
                times(*ratio)
            )?;
        }
        writeln!(f, "</svg>")
    }
}
