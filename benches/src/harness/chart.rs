//! The outcomes as a picture.

use super::outcome::Outcome;

/// An SVG with a bar for each ratio, on a logarithmic axis.
pub(super) fn render(outcomes: &[Outcome]) -> String {
    let axis = Axis::spanning(outcomes);
    let bottom = TOP + outcomes.len() * LINE;
    let height = bottom + 12;
    let middle = (LEFT + RIGHT) / 2.0;
    let grid: String = (axis.lowest..=axis.highest).map(|power| axis.line(power, bottom)).collect();
    let bars: String = (outcomes.iter().enumerate())
        .map(|(index, outcome)| axis.bar(outcome, TOP + index * LINE))
        .collect();
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="12" fill="#222">
<title>The cost of rag-core over that of each rival</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="{middle}" y="18" text-anchor="middle" font-weight="bold">Ours over the rival's: further left is better</text>
{grid}{bars}</svg>
"##
    )
}

const WIDTH: f64 = 900.0;
const LEFT: f64 = 400.0;
const RIGHT: f64 = 810.0;
const TOP: usize = 46;
const LINE: usize = 20;

/// From one power of ten to another.
struct Axis {
    lowest: i32,
    highest: i32,
}

impl Axis {
    fn spanning(outcomes: &[Outcome]) -> Self {
        let ratios = outcomes.iter().map(Outcome::ratio);
        let powers = ratios.map(f64::log10).filter(|power| power.is_finite());
        Axis {
            lowest: powers.clone().fold(-1.0, f64::min).floor() as i32,
            highest: powers.fold(1.0, f64::max).ceil() as i32,
        }
    }

    fn x(&self, ratio: f64) -> f64 {
        let share =
            (ratio.log10() - f64::from(self.lowest)) / f64::from(self.highest - self.lowest);
        LEFT + share.clamp(0.0, 1.0) * (RIGHT - LEFT)
    }

    fn line(&self, power: i32, bottom: usize) -> String {
        let x = self.x(10f64.powi(power));
        let y = TOP - 6;
        let label = format!("{}{}", if power < 0 { "1/" } else { "" }, 10f64.powi(power.abs()));
        let colour = if power == 0 { "#555" } else { "#ddd" };
        format!(
            r#"<path d="M{x:.1} {TOP}V{bottom}" stroke="{colour}"/><text x="{x:.1}" y="{y}" text-anchor="middle">{label}</text>
"#
        )
    }

    fn bar(&self, outcome: &Outcome, top: usize) -> String {
        let start = self.x(1.0);
        let end = self.x(outcome.ratio());
        let colour = if outcome.ratio() <= 1.0 { "#2a6fb0" } else { "#d9730d" };
        format!(
            r##"<text x="10" y="{baseline}">{name}</text><text x="220" y="{baseline}" fill="#666">{rival}</text><path d="M{start:.1} {middle}H{end:.1}" stroke="{colour}" stroke-width="12"/><text x="{edge}" y="{baseline}" text-anchor="end">{ratio}</text>
"##,
            name = escape(&outcome.name),
            rival = escape(outcome.rival_name),
            ratio = outcome.ratio_text(),
            baseline = top + 14,
            middle = top + LINE / 2,
            edge = WIDTH - 10.0,
        )
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
