//! `glowcast sim store` and `glowcast sim label`.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use glowcast_host::label::{Command, LabelReport, Message, PriceList, Register, Step, Updater};
use glowcast_host::text::Encoding;
use glowcast_sim::engine::Engine;
use glowcast_sim::label::{Eeprom, Store, VIEW, factory_eeprom};
use glowcast_spec::Design;
use glowcast_spec::label::LabelParams;
use glowcast_spec::time::{Picos, SECOND, to_seconds};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::{Value, json};

use super::Hardware;
use super::look::{self, Look};
use super::shelf::{MOST_PAINTED, Shelf};
use crate::session::{Findings, LONGEST_RUN, Session, SimOptions};

/// The name and the summary of the simulation that is no design.
pub(crate) const STORE: (&str, &str) =
    ("store", "Rails of shelf labels, updated from a price list");
const LABEL: (&str, &str) = (LabelParams::NAME, LabelParams::SUMMARY);
/// Time for the longest sequence that a price list makes.
const STORE_LENGTH: Picos = 10 * SECOND;
/// The report has about an entry for each second of each label.
const MOST_LABEL_SECONDS: u64 = 1_000_000;

/// A store whose first label is the session's, and so is traced.
struct Floor {
    session: Session,
    store: Store,
    design: LabelParams,
    /// The address and the rail of each label.
    fitted: Vec<(u16, u16)>,
}

impl Floor {
    fn new(
        title: (&'static str, &'static str),
        design: LabelParams,
        options: &SimOptions,
    ) -> Result<Self> {
        // How long the update will take is not known yet, so the trace is not cut to a length.
        let session = Session::start_as(title, &design, VIEW, options, LONGEST_RUN)?;
        Ok(Self { session, store: Store::new(&design, options.engine), design, fitted: Vec::new() })
    }

    fn fit(&mut self, address: u16, rail: u16, eeprom: Eeprom) -> Result<()> {
        let mut engine = Engine::new(&self.design, self.session.engine.kind())?;
        if self.fitted.is_empty() {
            std::mem::swap(&mut engine, &mut self.session.engine);
        }
        self.fitted.push((address, rail));
        Ok(self.store.fit_on(engine, rail, eeprom)?)
    }

    /// Runs every label for `length`, and writes the reports.
    fn finish(mut self, length: Picos, findings: Findings) -> Result<()> {
        let (mut labels, mut painted) = (Vec::new(), Vec::new());
        for (place, &(address, _)) in self.fitted.iter().enumerate() {
            let shown = Look::watch(&mut self.store, &self.design, place, length)?;
            let lines = shown.last().map(|(_, look)| look.lines());
            labels.push(json!({ "address": address, "shown": texts(&shown), "lines": lines }));
            painted.extend((place < MOST_PAINTED).then_some(shown));
        }
        let shelf = Shelf::new();
        for at in BTreeSet::from_iter(painted.iter().flatten().map(|&(at, _)| at)) {
            let looks =
                painted.iter().map(|shown| &shown[shown.partition_point(|it| it.0 <= at) - 1].1);
            let labels: Vec<_> = looks.zip(self.fitted.iter().copied()).collect();
            self.session.show(at, look::paint(&shelf, &labels))?;
        }
        let first = self.store.into_labels().next().context("the store has no label")?;
        self.session.adopt(first.into_engine(), length)?;
        self.session.finish(findings.report(json!({ "labels": labels })), Ok)
    }
}

/// Each change of the main LCD's text.
fn texts(shown: &[(Picos, Look)]) -> Vec<Value> {
    let mut texts: Vec<_> = shown.iter().map(|(at, look)| (*at, look.main_text())).collect();
    texts.dedup_by(|later, earlier| later.1 == earlier.1);
    texts.into_iter().map(|(at, text)| json!({ "at": to_seconds(at), "text": text })).collect()
}

#[derive(clap::Args)]
pub(crate) struct LabelSim {
    /// Up to 8 texts of up to 6 characters, with commas between, to show for a second each
    /// [default: ON,SALE,2¢; or on an OLED, a row of a price list]
    #[arg(long, value_name = "TEXT", value_delimiter = ',', allow_hyphen_values = true)]
    text: Vec<String>,
    #[command(flatten)]
    hardware: Hardware,
}

impl LabelSim {
    /// A new label is given its address and then its texts, all over the wire.
    pub(crate) fn run(&self, options: &SimOptions) -> Result<()> {
        const ADDRESS: u16 = 1;
        let example = ["ON", "SALE", "2¢"].map(String::from);
        let texts = if self.text.is_empty() { &example[..] } else { &self.text };
        let count = texts.len();
        ensure!(count <= 8, "--text has {count} texts, and a sequence holds 8");
        let design = self.hardware.design()?;
        if design.has_oled() && self.text.is_empty() {
            return Self::show_an_item(design, options);
        }
        // An OLED shows these registers of bank 0 as its lines of text.
        let bank = u8::from(design.has_oled());
        let (mut commands, mut steps) = (vec![(0, Command::SetAddress(ADDRESS))], Vec::new());
        for (number, text) in (1..).zip(texts) {
            let register = Register::from_text(&text.to_uppercase()).with_context(|| {
                format!("--text {text:?} is too wide, or has a character that the LCD cannot show")
            })?;
            commands.push((ADDRESS, Command::WriteRegister { bank, number, register }));
            steps.push(Step { register: number, dwell: 1 });
        }
        commands.push((ADDRESS, Command::WriteSequence { number: bank + 1, steps }));
        commands.push((ADDRESS, Command::Select([bank + 1, 0, 0, 0])));

        let mut floor = Floor::new(LABEL, design, options)?;
        floor.fit(ADDRESS, 1, Eeprom::default())?;
        for (address, command) in commands {
            floor.store.exchange(&Message { address, freeze: false, command }.request())?;
        }
        floor.session.caption = "The label steps by itself through the texts that it was sent.";
        floor.finish(options.seconds.unwrap_or(count as u64 * SECOND), Findings::default())
    }

    /// The first row of the example's price list.
    fn show_an_item(design: LabelParams, options: &SimOptions) -> Result<()> {
        let (mut list, mut floor) = (PriceList::example(), Floor::new(LABEL, design, options)?);
        list.items.truncate(1);
        floor.fit(list.items[0].address, 1, factory_eeprom(list.items[0].address))?;
        update(&mut floor.store, Updater::new(&list, None))?;
        floor.session.caption = "The OLED has the name, the price and the unit price all at once.";
        floor.finish(options.seconds.unwrap_or(SECOND), Findings::default())
    }
}

#[derive(clap::Args)]
pub(crate) struct StoreSim {
    /// CSV with the columns label,name,price,unit_price,promo [default: a shelf of groceries]
    #[arg(value_name = "PRICES.csv")]
    prices: Option<PathBuf>,
    /// The list that the labels show to begin with, so that only what changed is sent
    #[arg(long, value_name = "FILE")]
    previous: Option<PathBuf>,
    /// A list's encoding, such as windows-1250 [default: told from its bytes]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// The share of the bytes on the wire that are damaged, like 0.01
    #[arg(long, value_name = "SHARE", default_value = "0", value_parser = share, allow_negative_numbers = true)]
    damage: f64,
    /// Chooses which bytes those are
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// The labels on each rail. They fill the rails in the order of the list
    #[arg(long, value_name = "N", default_value_t = 24, value_parser = clap::value_parser!(u16).range(1..))]
    per_rail: u16,
    /// Labels that are in the list but not in the store
    #[arg(long, value_name = "LABEL", value_delimiter = ',')]
    absent: Vec<u16>,
    #[command(flatten)]
    hardware: Hardware,
}

fn share(text: &str) -> Result<f64, &'static str> {
    let share = text.parse().ok().filter(|share| (0.0..=1.0).contains(share));
    share.ok_or("give a share from 0 to 1, like 0.01 for 1%")
}

fn progress_bar(doing: &'static str, length: usize) -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("{bar:40} {msg} {pos} of {len} labels")?;
    let bar = ProgressBar::new(length as u64).with_style(style).with_message(doing);
    Ok(bar.with_finish(ProgressFinish::AndClear))
}

fn update(store: &mut Store, mut updater: Updater) -> Result<Updater> {
    let bar = progress_bar("Updated", updater.progress().total)?;
    while store.step(&mut updater)? {
        bar.set_length(updater.progress().total as u64);
        bar.set_position(updater.progress().done as u64);
    }
    Ok(updater)
}

impl StoreSim {
    pub(crate) fn run(&self, options: &SimOptions) -> Result<()> {
        let read = |path: &PathBuf| PriceList::read_as(path, self.encoding);
        let list = self.prices.as_ref().map_or_else(|| Ok(PriceList::example()), read)?;
        let previous = self.previous.as_ref().map(read).transpose()?;
        let length = options.seconds.unwrap_or(STORE_LENGTH);
        let present = self.present(&list, length)?;

        let mut floor = Floor::new(STORE, self.hardware.design()?, options)?;
        floor.session.warn(list.warnings.iter().cloned());
        for (address, rail) in
            progress_bar("Started", present.len())?.wrap_iter(present.into_iter())
        {
            floor.fit(address, rail, factory_eeprom(address))?;
        }
        if let Some(previous) = &previous {
            update(&mut floor.store, Updater::new(previous, None))?;
        }
        let before = floor.store.bus_time();
        floor.store.damage(self.damage, self.seed);
        let report = update(&mut floor.store, Updater::new(&list, previous.as_ref()))?.report();
        let bus_seconds = to_seconds(floor.store.bus_time() - before);

        let wrong: Vec<_> = report.labels.iter().filter(|it| !it.outcome.is_right()).collect();
        floor.session.warn(wrong.iter().map(|it| format!("label {}: {}", it.address, it.outcome)));
        let total = report.labels.len();
        let findings = Findings::default()
            .figure("Labels right", format!("{} of {total}", total - wrong.len()))
            .figure("Messages", report.messages)
            .figure("Retries", report.retries)
            .figure("Bus time", format!("{bus_seconds:.2} s"))
            .report(json!({
                "rails": rails(&report.labels),
                "never_answered": report.never_answered,
                "messages": report.messages,
                "retries": report.retries,
                "bus_seconds": bus_seconds,
            }));
        floor.session.caption = match floor.design.has_oled() {
            true => "The first labels of the store, after the update.",
            false => {
                "The first labels of the store, after the update. The large LCD steps through \
                name, offer and price, and the small one has the unit price."
            }
        };
        floor.finish(length, findings)
    }

    /// The address and the rail of each label that is in the store.
    fn present(&self, list: &PriceList, length: Picos) -> Result<Vec<(u16, u16)>> {
        let addresses = || list.items.iter().map(|item| item.address);
        let listed: HashSet<_> = addresses().collect();
        if let Some(address) = self.absent.iter().find(|address| !listed.contains(address)) {
            bail!("--absent names label {address}, which is not in the price list");
        }
        let places = addresses().zip(0..).filter(|(address, _)| !self.absent.contains(address));
        let present: Vec<_> =
            places.map(|(address, place)| (address, place / self.per_rail + 1)).collect();
        ensure!(!present.is_empty(), "there is no label in the store");
        let most = MOST_LABEL_SECONDS / present.len() as u64;
        ensure!(
            length / SECOND <= most,
            "the report would be too large: give these labels --seconds {most} or fewer"
        );
        Ok(present)
    }
}

/// The labels on each rail, as their replies told the updater.
fn rails(labels: &[LabelReport]) -> Vec<Value> {
    let mut rails = BTreeMap::<u16, Vec<u16>>::new();
    for (rail, address) in labels.iter().filter_map(|it| Some((it.rail?, it.address))) {
        rails.entry(rail).or_default().push(address);
    }
    rails.into_iter().map(|(rail, labels)| json!({ "rail": rail, "labels": labels })).collect()
}
