//! The owner's service among strangers, greedy licensees and crowds.

use std::net::SocketAddr;

use argus_client::{ARG, Chain, Licensee, Signer, Store};
use argus_delivery::Order;
use argus_delivery::streaming::Header;
use argus_primitives::Scope;
use argus_testkit::http::get;
use argus_testkit::node::start_node;
use argus_testkit::ports::free_address;
use argus_testkit::{User, keypair, wire};
use futures::future::join_all;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use tokio::io::{AsyncReadExt, AsyncWriteExt, copy};
use tokio::join;
use tokio::net::{TcpListener, TcpStream};
use tokio::process::Child;

const VERSIONS: u32 = 4;

/// Campaign 0's service, as someone sees it who writes their own HTTP.
struct Door {
    address: SocketAddr,
    chain: Chain,
    scope: Scope,
    _service: Child,
}

impl Door {
    async fn open(owner: &User) -> Self {
        let (_, _service) = owner.launch(&format!("--bounty 1 --versions {VERSIONS}")).await;
        let chain = owner.chain().await;
        let url = chain.finalized().await.unwrap().campaign(0).await.unwrap().url;
        let address = url.trim_start_matches("http://").trim_end_matches('/').parse().unwrap();
        Self { address, chain, scope: owner.scope(0).await, _service }
    }

    /// The header of `name`'s request, which expires `lifetime` blocks from now.
    async fn header(&self, name: &str, lifetime: i32, order: &Order) -> String {
        let expires = self.chain.finalized().await.unwrap().block().saturating_add_signed(lifetime);
        wire::header(&keypair(name), &self.scope, expires, order.query())
    }

    async fn write(&self, bytes: &str) -> TcpStream {
        let mut stream = TcpStream::connect(self.address).await.unwrap();
        stream.write_all(bytes.as_bytes()).await.unwrap();
        stream
    }

    /// Sends the head of a request whose body has `length` bytes, and this much of the body.
    async fn begin(&self, header: &str, length: usize, body: &str) -> TcpStream {
        let head = format!(
            "POST / HTTP/1.1\r\nHost: owner\r\nConnection: close\r\nArgus-Request: {header}\r\n\
             Content-Type: application/json\r\nContent-Length: {length}\r\n\r\n"
        );
        self.write(&(head + body)).await
    }

    async fn post(&self, header: &str, order: &Order) -> String {
        let body = wire::body(order.query());
        response(self.begin(header, body.len(), &body).await).await
    }

    async fn is_served(&self, name: &str, order: Order) -> bool {
        let response = self.post(&self.header(name, 300, &order).await, &order).await;
        let answer = response.split_once("\r\n\r\n").and_then(|it| wire::answer(it.1.as_bytes()));
        answer.is_some_and(|answer| order.receive(&answer).is_ok())
    }

    /// How often the service has done the work of an answer.
    async fn answers(&self) -> u32 {
        let (_, metrics) = get(format!("http://{}/metrics", self.address)).await;
        let count =
            metrics.lines().find_map(|it| it.strip_prefix("argus_service_answer_seconds_count "));
        count.unwrap().parse().unwrap()
    }
}

fn order(seed: u64) -> Order {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let bundle = Header::of(&wire::bundle_header(Some(2_048))).unwrap();
    Order::for_bundle(&argus_delivery::draw(VERSIONS, rng).0, VERSIONS, &bundle, rng).unwrap()
}

/// All that comes until the service hangs up.
async fn response(mut stream: TcpStream) -> String {
    let mut bytes = Vec::new();
    let _may_end_in_a_reset = stream.read_to_end(&mut bytes).await;
    String::from_utf8_lossy(&bytes).into()
}

#[track_caller]
fn assert_says(response: &str, status: u16, cause: &str) {
    let start = String::from_iter(response.chars().take(500));
    assert!(start.starts_with(&format!("HTTP/1.1 {status}")) && start.contains(cause), "{start}");
}

#[tokio::test]
async fn bad_requests_are_refused_before_any_work() {
    let (_node, url) = start_node().await;
    let [owner, licensee, offered] = ["Alice", "Bob", "Charlie"].map(|name| User::new(name, &url));
    let door = Door::open(&owner).await;
    owner.run(&format!("owner grant 0 {} {}", licensee.address(), offered.address())).await;
    licensee.run("licensee accept 0").await;

    // None of these sends its body, so the refusal cannot have waited for it.
    let header = async |name, lifetime| door.header(name, lifetime, &order(0)).await;
    let eve = User::new("Eve", &url).address();
    for (header, length, status, cause) in [
        (String::new(), 9, 403, "missing or malformed"),
        (header("Eve", 9).await.replace(&eve, &licensee.address()), 9, 403, "not signed"),
        (header("Eve", 9).await, 9, 403, "no license"),
        (header("Charlie", 9).await, 9, 403, "no license"),
        (header("Bob", -1).await, 9, 403, "has expired"),
        (header("Bob", 9_999).await, 9, 403, "expires too late"),
        (header("Bob", 300).await.replace(":0,", ":1,"), 9, 403, "another campaign"),
        (header("Bob", 300).await, 1 << 40, 413, "longer than"),
    ] {
        let mut start = [0; 500];
        let read = door.begin(&header, length, "").await.read(&mut start).await.unwrap();
        assert_says(&String::from_utf8_lossy(&start[..read]), status, cause);
    }
    let endless_head = format!("POST / HTTP/1.1\r\nPadding: {}", "a".repeat(17_000));
    assert_says(&response(door.write(&endless_head).await).await, 431, "");
    assert_says(&door.post(&header("Bob", 300).await, &order(1)).await, 200, "not the one");

    let stalled_head = door.write("POST / HTTP/1.1\r\n").await;
    let stalled_body = door.begin(&door.header("Bob", 300, &order(2)).await, 999, "{").await;
    let (hung_up, timed_out) = join!(response(stalled_head), response(stalled_body));
    assert!(!hung_up.contains("200"), "{hung_up}");
    assert_says(&timed_out, 408, "paused");
    assert_eq!(door.answers().await, 0);

    let overheard = door.header("Bob", 300, &order(3)).await;
    assert_says(&door.post(&overheard, &order(3)).await, 200, "result");
    assert_says(&door.post(&overheard, &order(3)).await, 409, "taken before");
    assert_eq!(door.answers().await, 1);
}

#[tokio::test]
async fn no_request_reads_outside_the_public_folder() {
    let (_node, url) = start_node().await;
    let owner = User::new("Alice", &url);
    let door = Door::open(&owner).await;
    owner.run(&format!("owner grant 0 {}", owner.address())).await;
    let ask = async |path: &str| {
        let head = "Host: owner\r\nOrigin: http://localhost\r\nConnection: close\r\n\r\n";
        response(door.write(&format!("GET {path} HTTP/1.1\r\n{head}")).await).await
    };

    let manifest = owner.find("public/v1/manifests");
    let manifest = format!("/v1/manifests/{}", manifest.file_name().unwrap().display());
    for path in ["/v1/bundle", &manifest] {
        assert_says(&ask(path).await, 200, "access-control-allow-origin: *");
    }
    let seed = owner.find("seed");
    assert!(owner.find("public/v1/bundle").with_file_name("../../seed").is_file());
    for path in [
        "/seed",
        "/../seed",
        "/%2e%2e/seed",
        "/v1/",
        "/v1/../../seed",
        "/v1/bundle/../../../seed",
        "/v1/manifests/..%2f..%2f..%2fseed",
        "/v1/manifests/..%5c..%5c..%5cseed",
        &format!("{manifest}%00"),
        &format!("{manifest}/../../../../seed"),
        &format!("/{}", seed.display()),
    ] {
        assert_says(&ask(path).await, 404, "");
    }
}

#[tokio::test]
async fn neither_a_greedy_licensee_nor_idle_strangers_keep_another_out() {
    let (_node, url) = start_node().await;
    let [owner, greedy, other] = ["Alice", "Bob", "Charlie"].map(|name| User::new(name, &url));
    let door = Door::open(&owner).await;
    owner.run(&format!("owner grant 0 {} {}", greedy.address(), other.address())).await;
    join!(greedy.run("licensee accept 0"), other.run("licensee accept 0"));

    // Twice as many stalled requests as there are turns, and more strangers than connections.
    let mut stalled = Vec::new();
    for seed in 0..32 {
        stalled.push(door.begin(&door.header("Bob", 300, &order(seed)).await, 999, "{").await);
    }
    let mut idle = Vec::new();
    for _ in 0..460 {
        idle.push(door.write("P").await);
    }
    assert!(door.is_served("Charlie", order(99)).await);
    drop(idle);

    let responses = join_all(stalled.into_iter().map(response)).await;
    let count = |status| responses.iter().filter(|it| it.starts_with(status)).count();
    assert_eq!(count("HTTP/1.1 408"), 1, "one request of a licensee has a place");
}

#[tokio::test(flavor = "multi_thread")]
async fn two_hundred_licensees_at_once_are_all_served() {
    let (_node, url) = start_node().await;
    let owner = User::new("Alice", &url);
    let door = Door::open(&owner).await;
    let names = Vec::from_iter((0..200).map(|number| format!("Licensee{number}")));
    let signers =
        Vec::from_iter(names.iter().map(|it| Signer::from_uri(&format!("//{it}")).unwrap()));
    let accounts = Vec::from_iter(signers.iter().map(|signer| signer.account().to_string()));
    owner.run(&format!("owner grant 0 {}", accounts.join(" "))).await;

    let (alice, store) =
        (Signer::from_uri("//Alice").unwrap(), Store::open(owner.path("all")).unwrap());
    let join = async |signer: Signer| {
        door.chain.transfer(&alice, signer.account(), ARG).await.unwrap();
        Licensee::new(door.chain.clone(), signer, store.clone()).accept(0).await.unwrap();
    };
    for some in signers.chunks(50) {
        join_all(some.iter().cloned().map(join)).await;
    }

    let served =
        join_all(names.iter().zip(0..).map(|(name, seed)| door.is_served(name, order(seed))));
    assert_eq!((served.await, door.answers().await), (vec![true; 200], 200));
}

#[tokio::test]
async fn a_replica_carries_on_for_one_that_is_killed_in_the_middle_of_an_answer() {
    let (_node, url) = start_node().await;
    let [owner, licensee] = ["Alice", "Bob"].map(|name| User::new(name, &url));
    let (_, _replica) = owner.launch("--bounty 1 --versions 65536 --periods 10").await;
    owner.run(&format!("owner grant 0 {}", licensee.address())).await;
    licensee.run("licensee accept 0").await;
    let (address, before) = (free_address(), owner.files());
    let mut doomed = owner.serve("0", address).await;

    // The relay passes on the start of the answer, and no more once the service is dead.
    let relay = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let fetch = format!("licensee fetch 0 --service http://{}", relay.local_addr().unwrap());
    let strike = async {
        let (mut client, mut service) =
            (relay.accept().await.unwrap().0, TcpStream::connect(address).await.unwrap());
        let ((mut request, mut to_client), (answer, mut to_service)) =
            (client.split(), service.split());
        let mut start = answer.take(100_000);
        tokio::select! {
            _ = copy(&mut request, &mut to_service) => panic!("the licensee hung up"),
            passed = copy(&mut start, &mut to_client) => assert_eq!(passed.unwrap(), 100_000),
        }
        doomed.kill().await.unwrap();
    };
    join!(licensee.is_refused(&fetch, "gave no answer"), strike);

    assert!(owner.files() == before);
    let copy = licensee.run("licensee fetch 0").await;
    assert_eq!(licensee.run(&format!("mark detect {copy}")).await.len(), 32);
}
