//! Output loses nothing, whatever its path leads to.

use std::fs::{self, Permissions};
use std::io::Read;
use std::os::fd::OwnedFd;
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, chown};
use std::os::unix::net::UnixStream;
use std::process::Command;

use crate::{Folder, PROGRAM, gusset, text_of};

/// A folder with the model `m.toml` and earlier results in `out.txt`.
fn folder() -> Folder {
    Folder::new().with("m.toml", text_of("examples/beam.toml")).with("out.txt", "earlier\n")
}

fn results() -> String {
    gusset("solve -", text_of("examples/beam.toml")).done()
}

#[test]
fn a_stream_is_added_to_by_whatever_name_it_is_reached() {
    let results = results();
    let links = "ln -s /dev/stdout link.txt; ln -s link.txt chain.txt; ln -s /dev/fd open";
    let names = [
        ("/dev/stdout", 1),
        ("/dev/../dev/stdout", 1),
        ("/proc/self/fd/1", 1),
        ("/proc/thread-self/fd/1", 1),
        ("link.txt", 1),
        ("chain.txt", 1),
        ("out.txt", 1),
        ("/dev/stderr", 2),
        ("out.txt", 2),
        ("/dev/fd/7", 7),
        ("open/7", 7),
    ];
    for (name, stream) in names {
        for (redirection, start) in [(">", ""), (">>", "earlier\n")] {
            let folder = folder();
            let group =
                format!("echo before >&{stream}; $0 solve m.toml -o {name}; echo later >&{stream}");
            folder.shell(&format!("{links}; {{ {group}; }} {stream}{redirection} out.txt")).done();
            let expected = format!("{start}before\n{results}later\n");
            assert_eq!(folder.read("out.txt"), expected, "-o {name} {stream}{redirection}");
        }
    }
}

#[test]
fn every_command_tells_a_redirected_stream_from_a_file() {
    let folder = folder();
    folder.shell("ln -s /dev/stdout K.mtx; $0 matrix m.toml -o K.mtx > out.txt").done();
    assert!(folder.read("out.txt").starts_with("%%MatrixMarket"));
    folder.shell("test ! -e K.loads.mtx && test ! -e K.dofs.csv").done();

    folder.shell("$0 new beam -o /dev/stdout > out.txt").done();
    assert_eq!(folder.read("out.txt"), gusset("new beam", "").done());
}

#[test]
fn the_stream_of_another_process_is_added_to() {
    let folder = folder();
    folder
        .shell("exec 7>> out.txt; ($0 solve m.toml -o /proc/$$/fd/7 7>&-); echo later >&7")
        .done();
    assert_eq!(folder.read("out.txt"), format!("earlier\n{}later\n", results()));
}

#[test]
fn a_file_that_is_merely_held_open_is_replaced() {
    let folder = folder();
    folder.shell("$0 solve m.toml -o out.txt 9>> out.txt").done();
    assert_eq!(folder.read("out.txt"), results());
}

/// Node.js and systemd give a child a socket, which cannot be opened again by name.
#[test]
fn standard_output_may_be_a_socket() {
    let (folder, (mut ours, theirs)) = (folder(), UnixStream::pair().unwrap());
    let status = Command::new(PROGRAM)
        .args(["solve", "m.toml", "-o", "/dev/stdout"])
        .current_dir(folder.path(""))
        .stdout(OwnedFd::from(theirs))
        .status();
    let mut received = String::new();
    ours.read_to_string(&mut received).unwrap();
    assert_eq!((status.unwrap().code(), received), (Some(0), results()));
}

#[test]
fn a_named_pipe_stays_one_and_its_reader_gets_everything() {
    let folder = folder();
    let script = "mkfifo pipe.txt; timeout 60 cat pipe.txt & $0 solve m.toml -o pipe.txt; wait";
    assert_eq!(folder.shell(script).done(), results());
    assert!(fs::metadata(folder.path("pipe.txt")).unwrap().file_type().is_fifo());
}

#[test]
fn symbolic_links_lead_to_the_results_even_if_they_led_nowhere() {
    let folder = folder();
    folder
        .shell("mkdir d; ln -s ../out.txt d/old.txt; ln -s d/next a.txt; ln -s new.txt d/next")
        .done();
    for (link, target) in [("d/old.txt", "out.txt"), ("a.txt", "d/new.txt")] {
        folder.run(&format!("solve m.toml -o {link}")).done();
        assert_eq!(folder.read(target), results());
    }
    assert!(["d/old.txt", "a.txt", "d/next"].iter().all(|link| folder.path(link).is_symlink()));
    assert_eq!(folder.shell("ln -s loop.txt loop.txt; $0 solve m.toml -o loop.txt").status, 4);
}

#[test]
fn every_hard_link_gets_the_results_or_keeps_the_earlier_ones() {
    for earlier in ["shorter".to_owned(), "longer".repeat(10_000)] {
        let folder = folder().with("out.txt", &earlier);
        fs::hard_link(folder.path("out.txt"), folder.path("twin.txt")).unwrap();
        // The limit on file size kills the program in the middle of writing.
        assert_ne!(folder.shell("ulimit -f 1; $0 solve m.toml --stations 99 -o out.txt").status, 0);
        assert_eq!(folder.read("twin.txt"), earlier);
        folder.run("solve m.toml -o out.txt").done();
        assert_eq!([folder.read("out.txt"), folder.read("twin.txt")], [results(), results()]);
        assert_eq!(folder.path("").read_dir().unwrap().count(), 3);
    }
}

#[test]
fn a_file_keeps_its_owner_its_permissions_and_its_attributes() {
    let folder = folder();
    let path = folder.path("out.txt");
    // Only root may give a file away. For anyone else, it is their own that must stay so.
    let _ = chown(&path, Some(1234), Some(5678));
    fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
    let identity = || {
        let metadata = fs::metadata(&path).unwrap();
        let attribute = rustix::fs::getxattr(&path, "user.checked", &mut [0; 8]).ok();
        (metadata.uid(), metadata.gid(), metadata.mode(), attribute)
    };
    let replace = || {
        fs::write(&path, "earlier").unwrap();
        let before = identity();
        folder.run("solve m.toml -o out.txt").done();
        assert_eq!((identity(), folder.read("out.txt")), (before, results()));
    };
    replace();
    // Not every file system has attributes.
    if rustix::fs::setxattr(&path, "user.checked", b"yes", rustix::fs::XattrFlags::empty()).is_ok()
    {
        replace();
    }
}

#[test]
#[ignore = "needs strace; .ci/run runs it"]
fn results_that_cannot_reach_the_disk_do_not_replace_the_earlier_ones() {
    let folder = folder();
    let failing_disk = "strace -f -o /dev/null -e trace=fsync -e inject=fsync:error=EIO";
    let run = folder.shell(&format!("{failing_disk} $0 solve m.toml -o out.txt"));
    assert_eq!((run.status, folder.read("out.txt").as_str()), (4, "earlier\n"), "{run:?}");
}
