//! Both ends against what the firmware's own code answered.

use crate::bench::*;
use alberti_hardware::keyboard::*;
use serde_json::Value;

fn scenarios() -> Vec<Value> {
    recording("exchanges.json")["scenarios"].as_array().unwrap().clone()
}

fn list<'a>(scenario: &'a Value, key: &str) -> &'a [Value] {
    scenario[key].as_array().unwrap()
}

fn bytes(hex: &Value) -> Option<Vec<u8>> {
    let hex = hex.as_str()?;
    Some((0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect())
}

fn request(exchange: &Value) -> Frame {
    bytes(&exchange["request"]).unwrap().try_into().unwrap()
}

fn slot(json: &Value) -> Slot {
    let id = json["slot"].as_u64().unwrap() as u8;
    if id < 68 { arp(id) } else { seq(id) }
}

fn assert_records(scenario: &Value, simulator: &Simulator) {
    for record in list(scenario, "records_after") {
        assert_eq!(Some(simulator.record(slot(record))), bytes(&record["bytes"]), "{}", scenario["id"]);
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_client_sends_the_frames_of_every_reference_scenario() {
    let references: Vec<_> = scenarios().into_iter().filter(|s| s["kind"] == "reference").collect();
    assert_eq!(references.len(), 7);
    for scenario in &references {
        let recorded: Vec<_> = list(scenario, "exchanges").iter().map(request).collect();
        let bench = Bench::new(Firmware::March2026);
        let mut keyboard = bench.try_connect(Records::in_memory()).unwrap();
        let greeting = std::mem::take(&mut bench.wire().sent);
        if scenario["id"] == "identify" {
            assert_eq!(greeting[..3], recorded);
            // Then the read of the first factory preset, which tells a build that is too old.
            assert_eq!(
                greeting[3..].iter().map(|frame| [frame[3], frame[4]]).collect::<Vec<_>>(),
                [[0xC0, 0]]
            );
            continue;
        }
        let mut sent = Vec::new();
        for json in list(scenario, "presets") {
            // The recordings read back only their last upload; the client reads back every one.
            sent.pop();
            let named = recorded_preset(json);
            keyboard.send(slot(json), &named, &Progress::default()).unwrap();
            assert_eq!(bench.wire().sent, upload_frames(slot(json), &named.preset).unwrap());
            sent.append(&mut bench.wire().sent);
        }
        assert_eq!(sent, recorded, "{}", scenario["id"]);
        assert_records(scenario, &bench.wire().simulator);
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_simulator_gives_every_recorded_reply_and_record() {
    // The one left out calls the December handler directly, which no host can.
    let reachable: Vec<_> = scenarios().into_iter().filter(|s| s["routing_bypassed"] != true).collect();
    assert_eq!(reachable.len(), 26);
    for scenario in &reachable {
        let firmware =
            Firmware::ALL.into_iter().find(|firmware| scenario["firmware"] == firmware.name()).unwrap();
        let mut simulator = Simulator::new(firmware);
        for exchange in list(scenario, "exchanges") {
            let reply = simulator.answer(&request(exchange)).map(Vec::from);
            assert_eq!(reply, bytes(&exchange["reply"]), "{}: {}", scenario["id"], exchange["what"]);
        }
        if firmware == Firmware::March2026 {
            assert_records(scenario, &simulator);
        }
    }
}
