use glowcast_host::label::{
    Command, Message, Outcome, PriceList, Register, Reply, Report, Updater,
};
use glowcast_spec::label::wire::status;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::list;
use crate::shelf::{Label, Shelf, hear, written};

const MILK: &str = "1,Milk,1.99,0.53,Sale";
const TEA: &str = "1,Green tea,4.50,9.00";

pub fn runner(cases: u32) -> TestRunner {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}

/// Labels with addresses from 1. Every third has no appender.
fn shelf(count: u16) -> Shelf {
    let label = |at| Label { rail: (at % 3 != 0).then_some(at / 16), ..Label::default() };
    (1..=count).map(|at| (at, label(at))).collect()
}

fn store(count: u16, cents: impl Fn(u16) -> u16) -> PriceList {
    list(&String::from_iter(
        (1..=count).map(|at| format!("{at},Item {at},1.{:02},2.50\n", cents(at))),
    ))
}

fn run(mut updater: Updater, mut wire: impl FnMut(&[u8]) -> Vec<u8>) -> Report {
    while let Some(request) = updater.next_request() {
        updater.answer(&wire(&request.bytes));
    }
    updater.report()
}

/// Updates over a clean wire, and gives the messages too.
fn update(shelf: &mut Shelf, list: &PriceList, old: Option<&PriceList>) -> (Report, Vec<Message>) {
    let mut sent = Vec::new();
    let report = run(Updater::new(list, old), |bytes| {
        sent.push(Message::decode(bytes).unwrap());
        hear(shelf, bytes)
    });
    (report, sent)
}

fn holds(shelf: &Shelf, list: &PriceList) -> bool {
    list.items.iter().all(|item| {
        let (label, commands) = (&shelf[&item.address], item.commands());
        let mut wanted = commands.iter().filter_map(written);
        !label.is_frozen && wanted.all(|(record, data)| label.records.get(&record) == Some(&data))
    })
}

#[test]
fn messages_have_the_bytes_of_the_wire_format() {
    let register = Register { flags: 0x80, characters: [0xABC, 0, 0, 0, 0, 0x123] };
    let command = Command::WriteRegister { bank: 1, number: 13, register };
    let message = Message { address: 0x0102, freeze: true, command };
    let bytes = [1, 2, 0xCF, 0x11, 0x8D, 0xAB, 0xC0, 0, 0, 0, 0, 0, 0x01, 0x23, 0x01];
    assert_eq!(message.encode(), bytes);
    assert_eq!((Message::decode(&bytes), Reply::decode(&bytes)), (Some(message), None));
    assert_eq!(Reply::decode(&[0, 7, 7, 0x80, 1, 2, 0x6F]).unwrap().rail(), Some(0x0102));
}

#[test]
fn only_what_differs_is_written_and_one_record_needs_no_freeze() {
    let mut shelf = shelf(1);
    update(&mut shelf, &list(MILK), None);
    for (outcome, writes) in [(Outcome::Updated, 1), (Outcome::Unchanged, 0)] {
        let (report, sent) = update(&mut shelf, &list("1,Milk,2.09,0.53,Sale"), None);
        assert_eq!(report.labels[0].outcome, outcome);
        assert_eq!(sent.iter().filter_map(|it| it.command.record()).count(), writes);
        assert!(sent.iter().all(|it| !it.freeze));
    }
}

#[test]
fn a_previous_list_spares_the_labels_that_it_agrees_on() {
    let (mut shelf, old, new) = (shelf(100), store(100, |_| 0), store(100, |at| (at == 40).into()));
    update(&mut shelf, &old, None);
    let (_, sent) = update(&mut shelf, &new, Some(&old));
    assert!(sent.iter().all(|it| it.address == 40) && holds(&shelf, &new));
}

#[test]
fn an_update_cut_off_anywhere_and_run_again_never_thaws_a_mix() {
    let (old, new) = (list(MILK), list(TEA));
    for cut in 0..30 {
        let mut shelf = shelf(1);
        update(&mut shelf, &old, None);
        for mut left in [cut, u32::MAX] {
            run(Updater::new(&new, None), |bytes| {
                left = left.saturating_sub(1);
                let reply = if left == 0 { vec![] } else { hear(&mut shelf, bytes) };
                assert!(shelf[&1].is_frozen || holds(&shelf, &old) || holds(&shelf, &new));
                reply
            });
        }
        assert!(holds(&shelf, &new));
    }
}

#[test]
fn labels_that_fail_are_given_up_and_told_apart() {
    let mut shelf = shelf(3);
    let report = run(Updater::new(&store(4, |_| 0), None), |bytes| {
        let message = Message::decode(bytes).unwrap();
        match (message.address, message.command.record()) {
            (2, Some(_)) => vec![],
            (3, Some(_)) => Reply { address: 3, status: status::FAULT, data: vec![] }.encode(),
            _ => hear(&mut shelf, bytes),
        }
    });
    let outcomes = Vec::from_iter(report.labels.iter().map(|it| it.outcome));
    assert_eq!(
        outcomes,
        [Outcome::Updated, Outcome::Lost, Outcome::Faulty, Outcome::NeverAnswered]
    );
    assert_eq!(report.never_answered, [4]);
}

#[test]
fn a_write_that_lands_in_a_skipped_label_is_undone() {
    let (mut shelf, old, new) = (shelf(2), store(2, |_| 0), store(2, |at| at - 1));
    update(&mut shelf, &old, None);
    let mut has_strayed = false;
    run(Updater::new(&new, Some(&old)), |bytes| {
        let message = Message::decode(bytes).unwrap();
        if message.command.record().is_none() || std::mem::replace(&mut has_strayed, true) {
            return hear(&mut shelf, bytes);
        }
        hear(&mut shelf, &Message { address: 1, ..message }.encode());
        vec![]
    });
    assert!(has_strayed && holds(&shelf, &new));
}

#[test]
fn every_label_ends_right_with_one_byte_in_a_hundred_damaged() {
    let (old, new) = (store(300, |_| 0), store(300, |at| at % 4));
    let wires = (any::<u64>(), any::<[bool; 3]>());
    let check = |(mut seed, [has_echo, flips_one_bit, knows_old]): (u64, [bool; 3])| {
        let mut damage = |bytes: &[u8]| {
            Vec::from_iter(bytes.iter().map(|byte| {
                seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                let (chance, which) = ((seed >> 48) % 100, (seed >> 32) as u8);
                let flips = if flips_one_bit { 1 << (which % 8) } else { which.max(1) };
                if chance == 0 { byte ^ flips } else { *byte }
            }))
        };
        let mut shelf = shelf(300);
        for (list, previous) in [(&old, None), (&new, knows_old.then_some(&old))] {
            let report = run(Updater::new(list, previous), |bytes| {
                let arrived = damage(bytes);
                let reply = damage(&hear(&mut shelf, &arrived));
                if has_echo { [arrived, reply].concat() } else { reply }
            });
            prop_assert!(report.retries > 0 && holds(&shelf, list));
            for label in report.labels {
                prop_assert!(label.outcome.is_right(), "{:?}", label);
                prop_assert_eq!(label.rail, shelf[&label.address].rail);
            }
        }
        Ok(())
    };
    runner(100).run(&wires, check).unwrap();
}

#[test]
fn however_an_update_is_cut_short_a_price_never_stands_beside_another_unit_price() {
    let lists = [MILK, TEA, "1,Jam,3.00,6.00"].map(list);
    let pair = |shelf: &Shelf| [12, 25].map(|record| shelf[&1].records[&record].clone());
    let pairs = lists.each_ref().map(|list| {
        let mut shelf = shelf(1);
        update(&mut shelf, list, None);
        pair(&shelf)
    });
    let blank = Register::default().to_bytes(13);
    let is_true = |shelf: &Shelf| pairs.contains(&pair(shelf)) || pair(shelf)[1] == blank;
    for cut in 0..30 {
        let mut shelf = shelf(1);
        update(&mut shelf, &lists[0], None);
        let mut updater = Updater::new(&lists[1], None);
        for _ in 0..cut {
            let Some(request) = updater.next_request() else { break };
            updater.answer(&hear(&mut shelf, &request.bytes));
            assert!(is_true(&shelf), "after {cut} messages");
        }
        // The next update may bring yet another pair.
        run(Updater::new(&lists[2], None), |bytes| {
            let reply = hear(&mut shelf, bytes);
            assert!(is_true(&shelf), "in the update after {cut} messages");
            reply
        });
        assert!(holds(&shelf, &lists[2]));
    }
}
