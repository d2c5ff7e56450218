//! Damaged bytes are refused or harmless.

use std::fs;
use std::hint::black_box;
use std::os::unix::fs::{FileExt, PermissionsExt};

use msgd_client::format::catalog::{Block, Catalog};
use msgd_client::format::checksum;
use msgd_client::format::region::HEADER_SIZE;
use msgd_client::{Client, Fields, Supplement, args};
use msgd_tests::{Signal, Site};

use crate::facility;

/// The bytes of a region's root.
const ROOT: std::ops::Range<usize> = 24..32;

/// A stopped daemon's region, and the first compiled catalog in it.
fn samples(site: &Site) -> (Vec<u8>, Vec<u8>) {
    let messages = "A <!AS and !UL>\nB <!#(3XL) !8<é!AD!> !1%Cone!%Emore!%F !%D>\n.BASE 900\nC <c>";
    site.save("msgd.toml", "region_spare_kib = 0\n");
    site.save("catalogs/a.msg", facility("A", 1, messages));
    site.save("catalogs/de/a.msg", facility("A", 1, "A <!AS und !UL>"));
    site.save("catalogs/b.msg", facility("B", 1, "A <clashes>"));
    site.start().end(Signal::SIGTERM);
    let client = site.client();
    let pinned = client.pin();
    let (_, catalog) = pinned.index().unwrap().named("a").unwrap().blocks().next().unwrap();
    (fs::read(site.path("run/region")).unwrap(), catalog.as_bytes().to_vec())
}

/// Changes one to three places, often to the values that make offsets overflow.
fn corrupt(bytes: &mut [u8], seed: u64) {
    for round in 0..=seed % 3 {
        let random = checksum(&[seed.to_le_bytes(), round.to_le_bytes()].concat());
        let at = (random >> 32) as usize % (bytes.len() - 4);
        match random % 4 {
            0 => bytes[at..at + 4].fill(0xFF),
            1 => bytes[at] ^= 1 << (random >> 8 & 7),
            2 => bytes[at] = 0,
            _ => bytes[at] = (random >> 16) as u8,
        }
    }
}

fn read_all(catalog: Catalog<'_>) {
    black_box((catalog.name(), catalog.language().to_string(), catalog.groups().count()));
    for entry in catalog.entries() {
        black_box((entry.label(), entry.facility(), entry.ident(), entry.c_text()));
        black_box((catalog.get(entry.id()), catalog.get_symbol(entry.symbol_bytes())));
        entry.template().expand(&args!["x", 2, 3], msgd_client::local_time, &mut Vec::new());
    }
}

#[test]
fn fault_03_a_cut_or_corrupt_catalog_is_refused_or_harmless() {
    let (_, sound) = samples(&Site::new());
    assert!(Block::read_file(&sound).is_ok());
    assert!((0..sound.len()).all(|end| Block::read_file(&sound[..end]).is_err()));

    let mut refused = 0;
    for seed in 0..10_000 {
        let mut bytes = sound.clone();
        corrupt(&mut bytes, seed);
        // Mended, so that the damage gets past the checksum.
        let sum = checksum(&bytes[16..]);
        bytes[8..16].copy_from_slice(&sum.to_le_bytes());
        Catalog::open(&bytes).into_iter().for_each(read_all);
        refused += usize::from(Block::read_file(&bytes).is_err());
    }
    assert!((3000..10_000).contains(&refused), "{refused}");
}

#[test]
fn fault_03_a_cut_or_corrupt_region_is_refused_or_harmless() {
    let site = Site::new();
    let (sound, _) = samples(&site);
    let used = sound.iter().rposition(|&byte| byte != 0).unwrap().max(HEADER_SIZE) + 4;
    let answers = |bytes: &[u8]| {
        let path = site.save("copy/region", bytes);
        fs::set_permissions(path, fs::Permissions::from_mode(0o644)).unwrap();
        let client =
            Client::options().runtime_dir(site.path("copy")).language("de").open().unwrap();
        for code in [0x0801_800A, 0x0801_8012, 0x0801_9C22, 0x0801_002C, 0x0801_800A] {
            black_box(client.line(code, args!["x", 2]).fields(Fields::from_bits(code)).to_string());
            black_box(client.get(code).map(|it| (it.catalog().len(), it.language())));
            assert!(client.get(code).is_none_or(|it| str::from_utf8(it.text().as_bytes()).is_ok()));
        }
        client.format("A_A", args!["x", 2]) == "%A-E-A, x und 2"
    };
    assert!(answers(&sound));
    assert!((0..used).all(|end| !answers(&sound[..end])));
    let survives = |&seed: &u64| {
        let mut bytes = sound.clone();
        corrupt(&mut bytes[..used], seed);
        answers(&bytes)
    };
    assert!((1000..10_000).contains(&(0..10_000).filter(survives).count()));
}

#[test]
fn damage_to_a_region_does_not_undo_the_checks_on_what_a_client_remembers() {
    let site = Site::new();
    site.save("catalogs/a.msg", facility("SHOP", 1, "A <served>"));
    site.save("own.msg", facility("SHOP", 1, "A <own>"));
    site.msgctl(["compile", "-o", "own.msgc", "own.msg"]).success();
    let _daemon = site.start();
    let (mut client, sound) = (site.client(), fs::read(site.region()).unwrap());
    let region = fs::OpenOptions::new().write(true).open(site.region()).unwrap();

    // No root may bring back the place of a text that has been freed.
    for at in ROOT {
        for bit in 0..8 {
            client.set_supplement(Some(Supplement::open(site.path("own.msgc")).unwrap()));
            assert_eq!(client.pin().text(0x0801_800A), Some("own"));
            client.set_supplement(None);
            region.write_all_at(&[sound[at] ^ 1 << bit], at as u64).unwrap();
            assert!(matches!(client.pin().text(0x0801_800A), None | Some("served")));
            region.write_all_at(&sound[at..=at], at as u64).unwrap();
        }
    }

    let shared = || client.get(0x0801_109A).unwrap().facility().as_bytes().to_vec();
    assert_eq!(shared(), b"SHOP");
    for at in (0..sound.len()).filter(|&at| sound[at..].starts_with(b"SHOP")) {
        region.write_all_at(&[0xF0], at as u64 + 3).unwrap();
    }
    assert_eq!(shared(), b"");
}
