//! Commands that are killed, run out of disk or race with themselves, and are then run again.
//!
//! Every step that lasts is a write that ends in `fsync`, or a call that is sent. `strace` strikes at
//! the former, so the command needs no hook for it.

use std::os::unix::process::ExitStatusExt;

use argus_client::{ARG, Chain};
use argus_testkit::User;
use argus_testkit::http::get;
use argus_testkit::node::start_node;
use argus_testkit::ports::free_address;
use argus_testkit::programs::program;
use futures::future::join_all;
use futures::{StreamExt, stream};
use tokio::join;

/// More than the writes of any command, which the test checks.
const STEPS: u32 = 23;
const CAMPAIGNS_AT_ONCE: usize = 14;

#[derive(Clone, Copy, Debug)]
enum Fault {
    KilledAtWrite(u32),
    DiskFullAtWrite(u32),
    KilledOnceSent,
    TwoAtOnce,
}

/// A whole campaign, each of whose commands meets one fault.
struct Ordeal<'a> {
    fault: Fault,
    url: &'a str,
    /// How many of the commands the fault has ended.
    strikes: u32,
}

impl Ordeal<'_> {
    async fn strike(&mut self, user: &User, line: &str) {
        let (injection, step) = match self.fault {
            Fault::KilledAtWrite(step) => ("signal=KILL", step),
            Fault::DiskFullAtWrite(step) => ("error=ENOSPC", step),
            Fault::KilledOnceSent => {
                self.strikes += u32::from(user.kill_once_sent(line).await);
                return;
            }
            Fault::TwoAtOnce => return,
        };
        let strace = format!("-o /dev/null -e trace=fsync -e inject=fsync:{injection}:when={step}");
        let mut command = user.program("strace");
        command.args(strace.split(' ')).arg(program("argus")).args(line.split(' '));
        let output = command.output().await.unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        let struck = output.status.signal() == Some(9) || said.contains("No space left on device");
        assert!(struck != output.status.success(), "{:?}, `{line}`: {said}", self.fault);
        self.strikes += u32::from(struck);
    }

    async fn run_again(&self, user: &User, line: &str) -> String {
        let Fault::TwoAtOnce = self.fault else {
            return user.run(line).await;
        };
        let start = || user.command(line).output();
        let (first, second) = join!(start(), start());
        // One of two grants may be refused, because the other has done its job.
        let mut done = [first, second].into_iter().flatten().filter(|it| it.status.success());
        let said = done.next().unwrap_or_else(|| panic!("`{line}` failed twice")).stdout;
        String::from_utf8(said).unwrap().trim().into()
    }

    async fn survive(&mut self, user: &User, line: &str) -> String {
        self.strike(user, line).await;
        self.run_again(user, line).await
    }

    async fn play(mut self, chain: &Chain, number: usize) -> u32 {
        let [owner, licensee, informer] = ["Owner", "Licensee", "Informer"]
            .map(|it| User::new(&format!("{it}{number}"), self.url));
        join_all([&owner, &licensee, &informer].map(|user| user.fund(chain, 1_000))).await;
        let photo = image::open(owner.path("photo.png")).unwrap();
        photo.crop_imm(100, 50, 320, 256).save(owner.path("photo.png")).unwrap();

        let (address, fault) = (free_address(), self.fault);
        let terms = "--bounty 100 --licensee-bond 7 --versions 4 --periods 200 --period-length 10";
        let create = format!("owner create photo.png --url http://{address} {terms}");
        self.strike(&owner, &create).await;
        if matches!(fault, Fault::DiskFullAtWrite(_)) && self.strikes == 1 {
            assert!(!owner.path("argus-data").exists(), "{fault:?}: {:?}", owner.files().keys());
        }
        let campaign = self.run_again(&owner, &create).await;
        let _service = owner.serve(&campaign, address).await;
        self.survive(&owner, &format!("owner grant {campaign} {}", licensee.address())).await;
        assert_eq!(owner.funds().await.held, ARG + 100 * ARG + 2 * ARG / 10, "{fault:?}");

        self.survive(&licensee, &format!("licensee accept {campaign}")).await;
        assert_eq!(licensee.funds().await.held, 7 * ARG, "{fault:?}");
        let fetch = format!("licensee fetch {campaign}");
        self.strike(&licensee, &fetch).await;
        let was_saved = licensee.files().keys().any(|path| path.ends_with("receipt"));
        // The copy opens only if the saved opening is the one whose evidence is on the chain.
        let copy = licensee.path(&self.run_again(&licensee, &fetch).await);
        if was_saved || matches!(fault, Fault::TwoAtOnce) {
            let (_, metrics) = get(format!("http://{address}/metrics")).await;
            assert!(metrics.contains("{outcome=\"answered\"} 1\n"), "{fault:?}: {metrics}");
        }

        // The search caches the other campaigns' manifests, in a number of writes that varies.
        let report = format!("report {}", copy.display());
        informer.run(&format!("{report} --dry-run")).await;
        let report = self.survive(&informer, &report).await;
        assert!(report.starts_with("rank 1, paid 9.99"), "{fault:?}: {report}");
        assert_eq!(informer.funds().await.held, 0, "{fault:?}");
        self.strikes
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn each_command_finishes_its_job_once_after_a_fault_at_any_step() {
    let _crowd = crate::CALM.write().await;
    let (_node, url) = start_node().await;
    let chain = Chain::connect(&url).await.unwrap();
    let mut faults = vec![Fault::KilledOnceSent, Fault::TwoAtOnce];
    faults.extend(
        (1..=STEPS).flat_map(|step| [Fault::KilledAtWrite(step), Fault::DiskFullAtWrite(step)]),
    );

    let ordeals = faults.into_iter().enumerate();
    let ordeals =
        ordeals.map(|(number, fault)| Ordeal { fault, url: &url, strikes: 0 }.play(&chain, number));
    let strikes: Vec<_> = stream::iter(ordeals).buffered(CAMPAIGNS_AT_ONCE).collect().await;
    // All five commands write, all but one send, and none has a write past the last step.
    assert!(matches!(strikes[..], [4, 0, 5, 4 | 5, .., 0, 0]), "{strikes:?}");
}

#[tokio::test]
async fn a_report_that_is_resumed_too_late_gets_its_first_deposit_back() {
    let (_node, url) = start_node().await;
    let [owner, licensee, informer] = ["Alice", "Bob", "Dave"].map(|name| User::new(name, &url));
    let (_, _service) = owner.launch("--bounty 1 --versions 4 --period-length 10").await;
    owner.run(&format!("owner grant 0 {}", licensee.address())).await;
    let report = format!("report {}", licensee.receive("0").await.display());

    let chain = informer.chain().await;
    // A commitment that reaches its block a period late is refused, and holds nothing.
    for _ in 0..3 {
        assert!(informer.kill_once_sent(&report).await);
        chain.wait_for(chain.finalized().await.unwrap().block() + 28).await.unwrap();
        if informer.funds().await.held > 0 {
            break;
        }
    }
    assert_eq!(informer.funds().await.held, ARG / 10);

    assert!(informer.run(&report).await.starts_with("rank 1"));
    assert_eq!(informer.funds().await.held, 0);
}
