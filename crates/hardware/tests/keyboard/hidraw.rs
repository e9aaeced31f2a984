//! The real hidapi path, against hidraw devices that umockdev mocks. The test runs itself again
//! inside the mock, which expects every byte of the conversation and replays the answers.

use crate::bench::*;
use alberti_hardware::keyboard::*;
use std::fmt::Write;
use std::process::Command;

const INSIDE: &str = "ALBERTI_TEST_IN_UMOCKDEV";
const VIAL_DESCRIPTOR: &str = "0660FF0961A1010962150026FF009520750881020963150026FF00952075089102C0";
const KEYS_DESCRIPTOR: &str = "05010906A101050719E029E715002501950875018102C0";

/// A USB device with one HID interface. All have the MIDIswitch's ids and serial.
fn usb_device(number: u8, product: &str, descriptor: &str) -> String {
    let usb = format!("/devices/usb1/1-{number}");
    let interface = format!("{usb}/1-{number}:1.1");
    let hid = format!("0003:FEED:0000.000{number}");
    format!(
        "P: {interface}/{hid}/hidraw/hidraw{number}\nN: hidraw{number}\nE: DEVNAME=/dev/hidraw{number}\n\
         E: SUBSYSTEM=hidraw\nA: dev=240:{number}\nL: device=../../../{hid}\n\n\
         P: {interface}/{hid}\nE: SUBSYSTEM=hid\nE: HID_ID=0003:0000FEED:00000000\nE: HID_NAME=Curlton {product}\n\
         E: HID_UNIQ=vial:f64c2b3c\nH: report_descriptor={descriptor}\n\n\
         P: {interface}\nE: SUBSYSTEM=usb\nE: DEVTYPE=usb_interface\nA: bInterfaceNumber=01\n\n\
         P: {usb}\nE: SUBSYSTEM=usb\nE: DEVTYPE=usb_device\nA: manufacturer=Curlton\nA: product={product}\n\n"
    )
}

/// One line of a umockdev script.
fn line(script: &mut Vec<u8>, operation: u8, bytes: &[u8]) {
    script.extend([operation, b' ', b'0', b' ']);
    for &byte in bytes {
        match byte {
            ..32 => script.extend([b'^', byte + 64]),
            b'^' => script.extend(b"^`"),
            _ => script.push(byte),
        }
    }
    script.push(b'\n');
}

fn push(transport: Box<dyn Transport>) {
    let mut keyboard = Keyboard::connect(transport, Records::in_memory()).unwrap();
    assert_eq!(keyboard.generation(), Generation::March2026);
    keyboard.send(arp(48), &run(Kind::Arp, 20, 90), &Progress::default()).unwrap();
}

#[test]
fn a_push_goes_through_hidapi_to_the_one_right_interface() {
    if std::env::var_os(INSIDE).is_some() {
        let devices: Vec<_> = Device::discover().into_iter().filter(Device::is_hid).collect();
        assert_eq!(
            devices.iter().map(Device::to_string).collect::<Vec<_>>(),
            ["MIDIswitch at /dev/hidraw3 (USB HID)"]
        );
        push(devices[0].open().unwrap());
        return println!("pushed through hidapi");
    }
    let bench = Bench::new(Firmware::March2026);
    push(Box::new(bench.clone()));
    let (mut script, mut simulator) = (Vec::new(), Simulator::new(Firmware::March2026));
    line(&mut script, b'w', &[&[0, 0xFE][..], &[0; 31]].concat());
    line(
        &mut script,
        b'r',
        &[&[6, 0, 0, 0, 0xF4, 0xC4, 0x6A, 0xF3, 0x25, 0x04, 0x6D, 0xB2][..], &[0; 20]].concat(),
    );
    for request in &bench.wire().sent {
        line(&mut script, b'w', &[&[0], &request[..]].concat());
        line(&mut script, b'r', &simulator.answer(request).unwrap());
    }
    // Another Vial board, the MIDIswitch's typing interface, and the one that takes presets.
    let mut devices = usb_device(1, "Macro pad", VIAL_DESCRIPTOR);
    write!(
        devices,
        "{}{}",
        usb_device(2, "MIDIswitch", KEYS_DESCRIPTOR),
        usb_device(3, "MIDIswitch", VIAL_DESCRIPTOR)
    )
    .unwrap();
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("devices"), devices).unwrap();
    std::fs::write(folder.path().join("script"), script).unwrap();
    std::fs::write(folder.path().join("ioctl"), "HIDIOCGRDESCSIZE 0 22000000\n").unwrap();
    let output = Command::new("umockdev-run")
        .args(["-d", "devices", "-i", "/dev/hidraw3=ioctl", "-s", "/dev/hidraw3=script", "--"])
        .arg(std::env::current_exe().unwrap())
        .args(["--nocapture", "a_push_goes_through_hidapi"])
        .current_dir(folder.path())
        .env(INSIDE, "1")
        .env("JACK_DEFAULT_SERVER", "alberti-test-none")
        .output()
        .expect("umockdev-run, from the package umockdev");
    let said = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && said.contains("pushed through hidapi"), "{said}");
}
