//! Films and folders, and one service for all of a store.

use std::fs;
use std::net::SocketAddr;
use std::time::Duration;

use argus_testkit::calls::{Call, account, best_block};
use argus_testkit::http::{client, get};
use argus_testkit::node::start_node;
use argus_testkit::ports::free_address;
use argus_testkit::samples::{PHOTO, SPEECH, film};
use argus_testkit::shell::{printed, shell};
use argus_testkit::{User, text_of};

const TERMS: &str = "--bounty 1 --versions 4 --period-length 10 --colluders 1";

/// Creates a small campaign for a `work`, and grants a license.
async fn offer(owner: &User, work: &str, url: SocketAddr, licensee: &User) -> String {
    let campaign = owner.run(&format!("owner create {work} --url http://{url} {TERMS}")).await;
    owner.run(&format!("owner grant {campaign} {}", licensee.address())).await;
    campaign
}

/// What Chromium says of a video after seeking to 20 s: its width, its seconds and its time.
fn played(video: &[u8]) -> String {
    let script = r#"
        mv in film.mp4
        echo '<video src=film.mp4 muted onloadedmetadata="this.currentTime = 20" onerror="console.log(`said error`)"
            onseeked="console.log(`said`, this.videoWidth, Math.round(this.duration), this.currentTime)">' >page.html
        browser=$(command -v chromium || command -v chromium-browser || command -v google-chrome)
        mkfifo log
        "$browser" --headless --no-sandbox --user-data-dir=profile --disable-background-networking \
            --disable-component-update --host-resolver-rules='MAP * ~NOTFOUND' --remote-debugging-port=0 \
            --enable-logging=stderr page.html >log 2>&1 &
        timeout 120 grep -m1 -o 'said [^"]*' log || true
        kill $!"#;
    printed(video, script)
}

#[tokio::test]
async fn a_film_is_sealed_across_a_crash_and_then_delivered_played_reported_and_traced() {
    let (_node, url) = start_node().await;
    let [owner, licensee, informer] = ["Alice", "Bob", "Eve"].map(|name| User::new(name, &url));
    fs::write(owner.path("film.mkv"), film(44, "-ac 1 out.mkv")).unwrap();
    let address = free_address();

    let mut killed = owner
        .command(&format!("owner create film.mkv --url http://{address} {TERMS}"))
        .spawn()
        .unwrap();
    let draft = || {
        let drafts = fs::read_dir(owner.path("argus-data/cache/partial")).ok()?;
        drafts.filter_map(|it| fs::read(it.ok()?.path()).ok()).find(|it| it.len() > 7_000_000)
    };
    let begun = loop {
        assert!(killed.try_wait().unwrap().is_none(), "it ended too soon");
        if let Some(draft) = draft() {
            break draft;
        }
        tokio::time::sleep(Duration::from_millis(100)).await;
    };
    killed.kill().await.unwrap();
    offer(&owner, "film.mkv", address, &licensee).await;
    assert!(fs::read(owner.find("public/v1/bundle")).unwrap().starts_with(&begun[..6_800_000]));

    let _service = owner.serve("", address).await;
    let copy = licensee.receive("0").await;
    assert!(copy.ends_with("campaign-0.mp4"));
    let copy = fs::read(copy).unwrap();
    assert_eq!(played(&copy), "said 320 44 20");

    let silent = shell(&copy, "ffmpeg -i in -an -vf hflip -preset ultrafast -crf 18 out.mov");
    fs::write(informer.path("found.mov"), silent).unwrap();
    assert!(informer.run("report found.mov").await.contains("rank 1, paid"));
    fs::copy(informer.path("found.mov"), owner.path("found.mov")).unwrap();
    assert_eq!(owner.run("owner trace 0 film.mkv found.mov").await, licensee.address());

    let without_ffmpeg = informer.command("mark detect found.mov").env("PATH", "").output().await;
    assert!(
        String::from_utf8(without_ffmpeg.unwrap().stderr).unwrap().contains("apt install ffmpeg")
    );
}

#[tokio::test]
async fn one_service_takes_up_a_photo_and_then_a_folder_of_which_any_file_is_a_leak() {
    let (_node, url) = start_node().await;
    let [owner, licensee] = ["Alice", "Bob"].map(|name| User::new(name, &url));
    fs::create_dir_all(owner.path("album/disc")).unwrap();
    for (name, content) in
        [("cover.png", PHOTO), ("disc/talk.flac", SPEECH), ("notes.txt", b"text")]
    {
        fs::write(owner.path("album").join(name), content).unwrap();
    }
    let address = free_address();
    offer(&owner, "photo.png", address, &licensee).await;
    let _service = owner.serve("", address).await;
    assert!(licensee.receive("0").await.is_file());

    let said = owner.json("owner preview album preview --colluders 1").await;
    assert_eq!(said["left_out"][0]["part"], "notes.txt");
    offer(&owner, "album", address, &licensee).await;
    let copy = licensee.receive("1").await;
    assert!(copy.join("cover.png").is_file() && !copy.join("notes.txt").exists());
    licensee.fails("licensee fetch 1", 2, "there already").await;

    fs::copy(copy.join("disc/talk.flac"), owner.path("found.flac")).unwrap();
    let traced = owner.json("owner trace 1 album found.flac").await;
    assert_eq!(
        (&traced["licensee"], &traced["original"]),
        (&licensee.address().into(), &"album/disc/talk.flac".into())
    );
    assert!(owner.run("report found.flac").await.contains("rank 1, paid"));

    let hash =
        owner.chain().await.finalized().await.unwrap().campaign(1).await.unwrap().bundle_hash;
    let part = client().get(format!("http://{address}/v1/bundles/{}", hex::encode(hash)));
    let part = part.header("range", "bytes=5-7").send().await.unwrap();
    assert_eq!((part.status().as_u16(), part.text().await.unwrap()), (206, "BDL".into()));
    assert_eq!(get(format!("http://{address}/v1/bundles/..%2f..%2fseed")).await.0, 404);
}

#[tokio::test]
async fn a_stranger_s_campaign_for_the_owner_s_bundle_gets_no_copy() {
    let (_node, url) = start_node().await;
    let [owner, licensee, stranger] = ["Alice", "Bob", "Eve"].map(|name| User::new(name, &url));
    let address = free_address();
    offer(&owner, "photo.png", address, &licensee).await;
    let _service = owner.serve("", address).await;

    // With the root of a real license, even the manifest is there.
    let state = owner.chain().await.finalized().await.unwrap();
    let real = state.campaign(0).await.unwrap();
    let root = state.license(0, licensee.address().parse().unwrap()).await.unwrap().root;
    let twin = Call::argus(0, (real.terms, real.bundle_hash, real.url));
    Call::batch([twin, Call::argus(1, (1u32, account("Eve"), root))]).send(&url, "Eve").await;
    stranger.wait_for(&best_block(&url).await.into()).await;
    stranger.run("licensee accept 1").await;
    stranger.fails("licensee fetch 1", 2, "not granted from this service's store").await;
}

#[tokio::test]
#[ignore = "it takes nginx, which `make test-nginx` fetches"]
async fn behind_nginx_the_bundle_comes_from_the_static_folder_and_the_rest_from_the_service() {
    let (_node, url) = start_node().await;
    let [owner, licensee] = ["Alice", "Bob"].map(|name| User::new(name, &url));
    let (front, back) = (free_address(), free_address());
    offer(&owner, "photo.png", front, &licensee).await;
    let _service = owner.serve("", back).await;

    let guide = text_of("docs/owner.md");
    let block = |language: &str| {
        let section = guide.split("## Put bundles on a static host").nth(1).unwrap();
        section.split(&format!("```{language}\n")).nth(1).unwrap().split("```").next().unwrap()
    };
    assert!(owner.program("bash").args(["-euc", block("sh")]).status().await.unwrap().success());
    let server = (block("nginx").replace("listen 80", &format!("listen {front}")))
        .replace("127.0.0.1:9955", &back.to_string())
        .replace("/srv/www", owner.path("www").to_str().unwrap());
    let spools = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
        .map(|it| format!("{it}_temp_path {it};"));
    let config = format!(
        "daemon off; master_process off; pid pid; events {{}} http {{ access_log log; {} {server} }}",
        spools.concat()
    );
    fs::write(owner.path("nginx.conf"), config).unwrap();
    let mut nginx = owner.program(std::env::var("NGINX").unwrap());
    let _nginx =
        nginx.args(["-e", "stderr", "-c", "nginx.conf", "-p"]).arg(owner.path("")).spawn().unwrap();

    // The download has been cut off once, and the service could no longer give the rest.
    let (path, bundle) = (owner.find("public/v1/bundle"), fs::read(owner.find("www/")).unwrap());
    fs::write(path, &bundle[..1_000]).unwrap();
    let partial = licensee.path("argus-data/cache/partial");
    fs::create_dir_all(&partial).unwrap();
    fs::write(partial.join(owner.find("www/").file_name().unwrap()), &bundle[..100_000]).unwrap();

    assert!(licensee.receive("0").await.is_file());
    let log = fs::read_to_string(owner.path("log")).unwrap();
    assert!(log.contains(&format!(" 206 {} ", bundle.len() - 100_000)), "{log}");
}
