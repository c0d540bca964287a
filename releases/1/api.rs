//! Every public item of the release, used with the types that it had. Compiling this is the test.
//!
//! `write_api.py` wrote this file, and it never changes.

#![allow(deprecated, drop_bounds, unused, unreachable_patterns, clippy::all)]

macro_rules! implements {
    ($type:ty: $($bounds:tt)*) => {
        const _: () = {
            const fn has<T: $($bounds)*>() {}
            has::<$type>()
        };
    };
}

fn send<T: Send>(future: T) -> T {
    future
}

mod in_argus_client {
    use super::send;

    use argus_client::APPEAL_RESERVE as _;
    use argus_client::ARG as _;
    const _: fn(&argus_client::Account) = |it| match it {
        argus_client::Account(field_0) => {
            let _: &[u8; 32] = field_0;
        }
    };
    implements!(argus_client::Account: codec::Decode + codec::Encode + codec::EncodeLike + for<'de> serde::Deserialize<'de> + serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::convert::TryFrom<std::string::String, Error = argus_client::Error> + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = argus_client::Error>);
    implements!(std::string::String: std::convert::From<argus_client::Account>);
    const _: fn(&argus_client::Arg) = |it| match it {
        argus_client::Arg(field_0) => {
            let _: &argus_primitives::Balance = field_0;
        }
    };
    implements!(argus_client::Arg: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = argus_client::Error>);
    const _: fn(&argus_client::Availability) = |it| match it {
        argus_client::Availability::Chain => {}
        argus_client::Availability::Host => {}
        argus_client::Availability::Missing => {}
        _ => {}
    };
    implements!(argus_client::Availability: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    use argus_client::Balance as _;
    use argus_client::BlockNumber as _;
    use argus_client::Calendar as _;
    const _: fn(&argus_client::Campaign) = |it| match it {
        argus_client::Campaign {
            id: field_id,
            owner: field_owner,
            terms: field_terms,
            calendar: field_calendar,
            bundle_hash: field_bundle_hash,
            url: field_url,
            ..
        } => {
            let _: &argus_primitives::CampaignId = field_id;
            let _: &argus_client::Account = field_owner;
            let _: &argus_primitives::Terms = field_terms;
            let _: &argus_primitives::Calendar = field_calendar;
            let _: &[u8; 32] = field_bundle_hash;
            let _: &std::string::String = field_url;
        }
    };
    implements!(argus_client::Campaign: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    use argus_client::CampaignId as _;
    const _: fn(&argus_client::Chain) = |it| match it {
        argus_client::Chain { .. } => {}
    };
    async fn argus_client_chain_connect(url: &str) {
        let _: std::result::Result<argus_client::Chain, argus_client::Error> =
            send(argus_client::Chain::connect(url)).await;
    }
    async fn argus_client_chain_connect_any(
        urls: impl std::iter::IntoIterator<Item: std::convert::Into<std::string::String>> + Send,
    ) {
        let _: std::result::Result<argus_client::Chain, argus_client::Error> =
            send(argus_client::Chain::connect_any(urls)).await;
    }
    fn argus_client_chain_on_notice(
        this: argus_client::Chain,
        callback: impl std::ops::Fn(argus_client::Notice)
        + std::marker::Send
        + std::marker::Sync
        + 'static,
    ) {
        let _: argus_client::Chain = argus_client::Chain::on_notice(this, callback);
    }
    fn argus_client_chain_genesis_hash(this: &argus_client::Chain) {
        let _: [u8; 32] = argus_client::Chain::genesis_hash(this);
    }
    async fn argus_client_chain_finalized(this: &argus_client::Chain) {
        let _: std::result::Result<argus_client::State, argus_client::Error> =
            send(argus_client::Chain::finalized(this)).await;
    }
    async fn argus_client_chain_wait_for(
        this: &argus_client::Chain,
        block: argus_primitives::BlockNumber,
    ) {
        let _: std::result::Result<argus_client::State, argus_client::Error> =
            send(argus_client::Chain::wait_for(this, block)).await;
    }
    async fn argus_client_chain_transfer(
        this: &argus_client::Chain,
        from: &argus_client::Signer,
        to: argus_client::Account,
        amount: argus_primitives::Balance,
    ) {
        let _: std::result::Result<(), argus_client::Error> =
            send(argus_client::Chain::transfer(this, from, to, amount)).await;
    }
    async fn argus_client_chain_prove_license(
        this: &argus_client::Chain,
        campaign: argus_primitives::CampaignId,
        licensee: argus_client::Account,
    ) {
        let _: std::result::Result<std::vec::Vec<u8>, argus_client::Error> =
            send(argus_client::Chain::prove_license(this, campaign, licensee)).await;
    }
    implements!(argus_client::Chain: std::clone::Clone + std::marker::Send + std::marker::Sync + std::marker::Unpin);
    use argus_client::Commitment as _;
    const _: fn(&argus_client::Error) = |it| match it {
        argus_client::Error::InvalidKey => {}
        argus_client::Error::InvalidExport => {}
        argus_client::Error::WrongPassphrase => {}
        argus_client::Error::DevelopmentKey { account: field_account } => {
            let _: &argus_client::Account = field_account;
        }
        argus_client::Error::InvalidAddress => {}
        argus_client::Error::InvalidAmount => {}
        argus_client::Error::InvalidTicket => {}
        argus_client::Error::InvalidUrl { url: field_url } => {
            let _: &std::string::String = field_url;
        }
        argus_client::Error::Terms(field_0) => {
            let _: &argus_primitives::TermsError = field_0;
        }
        argus_client::Error::Unreachable { url: field_url, cause: field_cause } => {
            let _: &std::string::String = field_url;
            let _: &std::string::String = field_cause;
        }
        argus_client::Error::NotArgus { url: field_url } => {
            let _: &std::string::String = field_url;
        }
        argus_client::Error::Node { cause: field_cause } => {
            let _: &std::string::String = field_cause;
        }
        argus_client::Error::Refused { name: field_name, reason: field_reason } => {
            let _: &std::string::String = field_name;
            let _: &std::string::String = field_reason;
        }
        argus_client::Error::CannotPayFee { account: field_account } => {
            let _: &argus_client::Account = field_account;
        }
        argus_client::Error::NotFinal { minutes: field_minutes } => {
            let _: &u64 = field_minutes;
        }
        argus_client::Error::LeftToWallet => {}
        argus_client::Error::UnknownCampaign { campaign: field_campaign } => {
            let _: &argus_primitives::CampaignId = field_campaign;
        }
        argus_client::Error::UnknownLicense {
            campaign: field_campaign,
            licensee: field_licensee,
        } => {
            let _: &argus_primitives::CampaignId = field_campaign;
            let _: &argus_client::Account = field_licensee;
        }
        argus_client::Error::Closed {
            campaign: field_campaign,
            closing: field_closing,
            now: field_now,
        } => {
            let _: &argus_primitives::CampaignId = field_campaign;
            let _: &argus_primitives::BlockNumber = field_closing;
            let _: &argus_primitives::BlockNumber = field_now;
        }
        argus_client::Error::TooEarly { what: field_what, from: field_from, now: field_now } => {
            let _: &&'static str = field_what;
            let _: &argus_primitives::BlockNumber = field_from;
            let _: &argus_primitives::BlockNumber = field_now;
        }
        argus_client::Error::CannotCover {
            each: field_each,
            licenses: field_licenses,
            free: field_free,
        } => {
            let _: &argus_primitives::Balance = field_each;
            let _: &usize = field_licenses;
            let _: &argus_primitives::Balance = field_free;
        }
        argus_client::Error::NotAccepted => {}
        argus_client::Error::NotAccused { status: field_status } => {
            let _: &argus_client::Status = field_status;
        }
        argus_client::Error::AppealWouldConvict => {}
        argus_client::Error::NoReport {
            campaign: field_campaign,
            licensee: field_licensee,
            informer: field_informer,
        } => {
            let _: &argus_primitives::CampaignId = field_campaign;
            let _: &argus_client::Account = field_licensee;
            let _: &argus_client::Account = field_informer;
        }
        argus_client::Error::NotSponsored => {}
        argus_client::Error::File { path: field_path, cause: field_cause } => {
            let _: &std::path::PathBuf = field_path;
            let _: &std::io::Error = field_cause;
        }
        argus_client::Error::Content(field_0) => {
            let _: &argus_watermark::file::FileError = field_0;
        }
        argus_client::Error::NoMark { path: field_path } => {
            let _: &std::path::PathBuf = field_path;
        }
        argus_client::Error::UnknownMark => {}
        argus_client::Error::DamagedStore { path: field_path } => {
            let _: &std::path::PathBuf = field_path;
        }
        argus_client::Error::OtherChain { store: field_store } => {
            let _: &std::path::PathBuf = field_store;
        }
        argus_client::Error::Locked { store: field_store } => {
            let _: &std::path::PathBuf = field_store;
        }
        argus_client::Error::NoStore { path: field_path } => {
            let _: &std::path::PathBuf = field_path;
        }
        argus_client::Error::WouldOverwrite { path: field_path } => {
            let _: &std::path::PathBuf = field_path;
        }
        argus_client::Error::NotInStore {
            store: field_store,
            what: field_what,
            campaign: field_campaign,
        } => {
            let _: &std::path::PathBuf = field_store;
            let _: &&'static str = field_what;
            let _: &argus_primitives::CampaignId = field_campaign;
        }
        argus_client::Error::Download { url: field_url, cause: field_cause } => {
            let _: &std::string::String = field_url;
            let _: &std::string::String = field_cause;
        }
        argus_client::Error::PrivateAddress { url: field_url } => {
            let _: &std::string::String = field_url;
        }
        argus_client::Error::Service { url: field_url, cause: field_cause } => {
            let _: &std::string::String = field_url;
            let _: &std::string::String = field_cause;
        }
        argus_client::Error::Listen { cause: field_cause } => {
            let _: &std::io::Error = field_cause;
        }
        argus_client::Error::Delivery { cause: field_cause } => {
            let _: &std::string::String = field_cause;
        }
        argus_client::Error::Unopenable => {}
        _ => {}
    };
    fn argus_client_error_help(this: &argus_client::Error) {
        let _: std::option::Option<&'static str> = argus_client::Error::help(this);
    }
    implements!(argus_client::Error: std::convert::From<argus_primitives::TermsError> + std::convert::From<argus_watermark::file::FileError> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin);
    const _: fn(&argus_client::Event) = |it| match it {
        argus_client::Event::Watching { account: field_account } => {
            let _: &argus_client::Account = field_account;
        }
        argus_client::Event::Stalled { block: field_block } => {
            let _: &argus_primitives::BlockNumber = field_block;
        }
        argus_client::Event::LowFunds { free: field_free, needed: field_needed } => {
            let _: &argus_primitives::Balance = field_free;
            let _: &argus_primitives::Balance = field_needed;
        }
        argus_client::Event::Accused { campaign: field_campaign, deadline: field_deadline } => {
            let _: &argus_primitives::CampaignId = field_campaign;
            let _: &argus_primitives::BlockNumber = field_deadline;
        }
        argus_client::Event::Exonerated { campaign: field_campaign } => {
            let _: &argus_primitives::CampaignId = field_campaign;
        }
        argus_client::Event::Convicted { campaign: field_campaign, licensee: field_licensee } => {
            let _: &argus_primitives::CampaignId = field_campaign;
            let _: &argus_client::Account = field_licensee;
        }
        argus_client::Event::Reported {
            campaign: field_campaign,
            licensee: field_licensee,
            report: field_report,
        } => {
            let _: &argus_primitives::CampaignId = field_campaign;
            let _: &argus_client::Account = field_licensee;
            let _: &argus_client::Report = field_report;
        }
        argus_client::Event::Claimed {
            campaign: field_campaign,
            licensee: field_licensee,
            paid: field_paid,
        } => {
            let _: &argus_primitives::CampaignId = field_campaign;
            let _: &argus_client::Account = field_licensee;
            let _: &argus_primitives::Balance = field_paid;
        }
        argus_client::Event::Settled { campaign: field_campaign, licensee: field_licensee } => {
            let _: &argus_primitives::CampaignId = field_campaign;
            let _: &argus_client::Account = field_licensee;
        }
        argus_client::Event::Cleared { campaign: field_campaign, period: field_period } => {
            let _: &argus_primitives::CampaignId = field_campaign;
            let _: &u32 = field_period;
        }
        argus_client::Event::Failed { campaign: field_campaign, error: field_error } => {
            let _: &std::option::Option<argus_primitives::CampaignId> = field_campaign;
            let _: &argus_client::Error = field_error;
        }
        _ => {}
    };
    implements!(argus_client::Event: std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin);
    const _: fn(&argus_client::Funds) = |it| match it {
        argus_client::Funds { free: field_free, held: field_held, .. } => {
            let _: &argus_primitives::Balance = field_free;
            let _: &argus_primitives::Balance = field_held;
        }
    };
    implements!(argus_client::Funds: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_client::Informer) = |it| match it {
        argus_client::Informer { .. } => {}
    };
    async fn argus_client_informer_report(
        this: &argus_client::Informer,
        leak: &argus_client::Leak,
    ) {
        let _: std::result::Result<argus_client::Report, argus_client::Error> =
            send(argus_client::Informer::report(this, leak)).await;
    }
    fn argus_client_informer_new(
        chain: argus_client::Chain,
        signer: argus_client::Signer,
        store: argus_client::Store,
    ) {
        let _: argus_client::Informer = argus_client::Informer::new(chain, signer, store);
    }
    fn argus_client_informer_sponsored(
        chain: argus_client::Chain,
        account: argus_client::Account,
        store: argus_client::Store,
        hand_over: impl std::ops::Fn(argus_client::Ticket)
        + std::marker::Send
        + std::marker::Sync
        + 'static,
    ) {
        let _: argus_client::Informer =
            argus_client::Informer::sponsored(chain, account, store, hand_over);
    }
    fn argus_client_informer_with_sources(
        this: argus_client::Informer,
        sources: argus_client::Sources,
    ) {
        let _: argus_client::Informer = argus_client::Informer::with_sources(this, sources);
    }
    fn argus_client_informer_on_progress(
        this: argus_client::Informer,
        callback: impl std::ops::Fn(argus_client::Progress)
        + std::marker::Send
        + std::marker::Sync
        + 'static,
    ) {
        let _: argus_client::Informer = argus_client::Informer::on_progress(this, callback);
    }
    async fn argus_client_informer_identify(
        this: &argus_client::Informer,
        file: impl std::convert::AsRef<std::path::Path> + Send,
    ) {
        let _: std::result::Result<argus_client::Leak, argus_client::Error> =
            send(argus_client::Informer::identify(this, file)).await;
    }
    async fn argus_client_informer_identify_mark(
        this: &argus_client::Informer,
        mark: argus_watermark::Mark,
    ) {
        let _: std::result::Result<argus_client::Leak, argus_client::Error> =
            send(argus_client::Informer::identify_mark(this, mark)).await;
    }
    async fn argus_client_informer_reward(
        this: &argus_client::Informer,
        leak: &argus_client::Leak,
    ) {
        let _: std::result::Result<argus_client::Reward, argus_client::Error> =
            send(argus_client::Informer::reward(this, leak)).await;
    }
    async fn argus_client_informer_claim(
        this: &argus_client::Informer,
        campaign: argus_primitives::CampaignId,
        licensee: argus_client::Account,
    ) {
        let _: std::result::Result<argus_primitives::Balance, argus_client::Error> =
            send(argus_client::Informer::claim(this, campaign, licensee)).await;
    }
    implements!(argus_client::Informer: std::marker::Send + std::marker::Sync + std::marker::Unpin);
    const _: fn(&argus_client::Leak) = |it| match it {
        argus_client::Leak { campaign: field_campaign, licensee: field_licensee, .. } => {
            let _: &argus_client::Campaign = field_campaign;
            let _: &argus_client::Account = field_licensee;
        }
    };
    fn argus_client_leak_with_rivals(this: argus_client::Leak) {
        fn returns(_: impl std::iter::Iterator<Item = argus_client::Leak>) {}
        returns(argus_client::Leak::with_rivals(this));
    }
    implements!(argus_client::Leak: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_client::License) = |it| match it {
        argus_client::License {
            licensee: field_licensee,
            status: field_status,
            reports: field_reports,
            root: field_root,
            locked: field_locked,
            settled: field_settled,
            ..
        } => {
            let _: &argus_client::Account = field_licensee;
            let _: &argus_client::Status = field_status;
            let _: &u32 = field_reports;
            let _: &argus_primitives::Node = field_root;
            let _: &argus_primitives::Balance = field_locked;
            let _: &bool = field_settled;
        }
    };
    implements!(argus_client::License: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_client::LicensedCopy) = |it| match it {
        argus_client::LicensedCopy {
            content: field_content, extension: field_extension, ..
        } => {
            let _: &std::vec::Vec<u8> = field_content;
            let _: &&'static str = field_extension;
        }
    };
    implements!(argus_client::LicensedCopy: std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_client::Licensee) = |it| match it {
        argus_client::Licensee { .. } => {}
    };
    fn argus_client_licensee_new(
        chain: argus_client::Chain,
        signer: argus_client::Signer,
        store: argus_client::Store,
    ) {
        let _: argus_client::Licensee = argus_client::Licensee::new(chain, signer, store);
    }
    fn argus_client_licensee_with_sources(
        this: argus_client::Licensee,
        sources: argus_client::Sources,
    ) {
        let _: argus_client::Licensee = argus_client::Licensee::with_sources(this, sources);
    }
    async fn argus_client_licensee_accept(
        this: &argus_client::Licensee,
        campaign: argus_primitives::CampaignId,
    ) {
        let _: std::result::Result<(), argus_client::Error> =
            send(argus_client::Licensee::accept(this, campaign)).await;
    }
    async fn argus_client_licensee_fetch(
        this: &argus_client::Licensee,
        campaign: argus_primitives::CampaignId,
    ) {
        let _: std::result::Result<argus_client::LicensedCopy, argus_client::Error> =
            send(argus_client::Licensee::fetch(this, campaign)).await;
    }
    async fn argus_client_licensee_fetch_from(
        this: &argus_client::Licensee,
        campaign: argus_primitives::CampaignId,
        service: &str,
    ) {
        let _: std::result::Result<argus_client::LicensedCopy, argus_client::Error> =
            send(argus_client::Licensee::fetch_from(this, campaign, service)).await;
    }
    async fn argus_client_licensee_appeal(
        this: &argus_client::Licensee,
        campaign: argus_primitives::CampaignId,
    ) {
        let _: std::result::Result<(), argus_client::Error> =
            send(argus_client::Licensee::appeal(this, campaign)).await;
    }
    implements!(argus_client::Licensee: std::marker::Send + std::marker::Sync + std::marker::Unpin);
    use argus_client::Mark as _;
    use argus_client::Node as _;
    const _: fn(&argus_client::Notice) = |it| match it {
        argus_client::Notice::NodeLost { url: field_url } => {
            let _: &std::string::String = field_url;
        }
        argus_client::Notice::Reconnected { url: field_url } => {
            let _: &std::string::String = field_url;
        }
        argus_client::Notice::FinalityStalled { finalized: field_finalized, best: field_best } => {
            let _: &argus_primitives::BlockNumber = field_finalized;
            let _: &argus_primitives::BlockNumber = field_best;
        }
        argus_client::Notice::FinalityResumed => {}
        _ => {}
    };
    implements!(argus_client::Notice: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_client::Owner) = |it| match it {
        argus_client::Owner { .. } => {}
    };
    async fn argus_client_owner_create_campaign(
        this: &argus_client::Owner,
        file: impl std::convert::AsRef<std::path::Path> + Send,
        terms: argus_primitives::Terms,
        url: &str,
    ) {
        let _: std::result::Result<argus_client::Campaign, argus_client::Error> =
            send(argus_client::Owner::create_campaign(this, file, terms, url)).await;
    }
    async fn argus_client_owner_grant(
        this: &argus_client::Owner,
        campaign: argus_primitives::CampaignId,
        licensee: argus_client::Account,
    ) {
        let _: std::result::Result<(), argus_client::Error> =
            send(argus_client::Owner::grant(this, campaign, licensee)).await;
    }
    async fn argus_client_owner_grant_all(
        this: &argus_client::Owner,
        campaign: argus_primitives::CampaignId,
        licensees: &[argus_client::Account],
        built: impl std::ops::Fn() + Send,
    ) {
        let _: std::result::Result<(), argus_client::Error> =
            send(argus_client::Owner::grant_all(this, campaign, licensees, built)).await;
    }
    fn argus_client_owner_new(
        chain: argus_client::Chain,
        signer: argus_client::Signer,
        store: argus_client::Store,
    ) {
        let _: argus_client::Owner = argus_client::Owner::new(chain, signer, store);
    }
    async fn argus_client_owner_confirm_guilty(
        this: &argus_client::Owner,
        campaign: argus_primitives::CampaignId,
        licensee: argus_client::Account,
    ) {
        let _: std::result::Result<(), argus_client::Error> =
            send(argus_client::Owner::confirm_guilty(this, campaign, licensee)).await;
    }
    async fn argus_client_owner_settle(
        this: &argus_client::Owner,
        campaign: argus_primitives::CampaignId,
        licensee: argus_client::Account,
    ) {
        let _: std::result::Result<(), argus_client::Error> =
            send(argus_client::Owner::settle(this, campaign, licensee)).await;
    }
    async fn argus_client_owner_trace(
        this: &argus_client::Owner,
        campaign: argus_primitives::CampaignId,
        original: impl std::convert::AsRef<std::path::Path> + Send,
        leak: impl std::convert::AsRef<std::path::Path> + Send,
    ) {
        let _: std::result::Result<argus_watermark::Mark, argus_client::Error> =
            send(argus_client::Owner::trace(this, campaign, original, leak)).await;
    }
    async fn argus_client_owner_mark(
        this: &argus_client::Owner,
        campaign: argus_primitives::CampaignId,
        licensee: argus_client::Account,
        version: u32,
    ) {
        let _: std::result::Result<argus_watermark::Mark, argus_client::Error> =
            send(argus_client::Owner::mark(this, campaign, licensee, version)).await;
    }
    implements!(argus_client::Owner: std::marker::Send + std::marker::Sync + std::marker::Unpin);
    const _: fn(&argus_client::Progress) = |it| match it {
        argus_client::Progress::Committed {
            period: field_period,
            reveal_from: field_reveal_from,
        } => {
            let _: &u32 = field_period;
            let _: &argus_primitives::BlockNumber = field_reveal_from;
        }
        argus_client::Progress::Missed { period: field_period } => {
            let _: &u32 = field_period;
        }
        _ => {}
    };
    implements!(argus_client::Progress: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_client::PublicFiles) = |it| match it {
        argus_client::PublicFiles { .. } => {}
    };
    fn argus_client_publicfiles_new(
        chain: argus_client::Chain,
        store: argus_client::Store,
        sources: argus_client::Sources,
    ) {
        let _: argus_client::PublicFiles = argus_client::PublicFiles::new(chain, store, sources);
    }
    async fn argus_client_publicfiles_cache(
        this: &argus_client::PublicFiles,
        campaign: &argus_client::Campaign,
        licenses: &[argus_client::License],
        done: impl std::ops::FnMut(&argus_client::License, std::result::Result<(), argus_client::Error>)
        + Send,
    ) {
        let _: () = send(argus_client::PublicFiles::cache(this, campaign, licenses, done)).await;
    }
    async fn argus_client_publicfiles_publish(
        this: &argus_client::PublicFiles,
        signer: &argus_client::Signer,
        campaign: argus_primitives::CampaignId,
        licensee: argus_client::Account,
    ) {
        let _: std::result::Result<(), argus_client::Error> =
            send(argus_client::PublicFiles::publish(this, signer, campaign, licensee)).await;
    }
    implements!(argus_client::PublicFiles: std::marker::Send + std::marker::Sync + std::marker::Unpin);
    const _: fn(&argus_client::Report) = |it| match it {
        argus_client::Report {
            informer: field_informer,
            rank: field_rank,
            b1: field_b1,
            b2: field_b2,
            ..
        } => {
            let _: &argus_client::Account = field_informer;
            let _: &u32 = field_rank;
            let _: &argus_primitives::Balance = field_b1;
            let _: &std::option::Option<argus_primitives::Balance> = field_b2;
        }
    };
    implements!(argus_client::Report: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_client::Reveal) = |it| match it {
        argus_client::Reveal {
            campaign: field_campaign,
            licensee: field_licensee,
            version: field_version,
            token: field_token,
            beneficiary: field_beneficiary,
            period_path: field_period_path,
            version_path: field_version_path,
        } => {
            let _: &argus_primitives::CampaignId = field_campaign;
            let _: &argus_client::Account = field_licensee;
            let _: &u32 = field_version;
            let _: &argus_primitives::Token = field_token;
            let _: &argus_client::Account = field_beneficiary;
            let _: &std::vec::Vec<argus_primitives::Node> = field_period_path;
            let _: &std::vec::Vec<argus_primitives::Node> = field_version_path;
        }
    };
    implements!(argus_client::Reveal: codec::Decode + codec::Encode + codec::EncodeLike + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_client::Reward) = |it| match it {
        argus_client::Reward { rank: field_rank, b1: field_b1, b2: field_b2, .. } => {
            let _: &u32 = field_rank;
            let _: &argus_primitives::Balance = field_b1;
            let _: &argus_primitives::Balance = field_b2;
        }
    };
    implements!(argus_client::Reward: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    use argus_client::Schedule as _;
    const _: fn(&argus_client::Service) = |it| match it {
        argus_client::Service { .. } => {}
    };
    async fn argus_client_service_start(
        chain: argus_client::Chain,
        store: &argus_client::Store,
        campaign: argus_primitives::CampaignId,
        listener: std::net::TcpListener,
    ) {
        let _: std::result::Result<argus_client::Service, argus_client::Error> =
            send(argus_client::Service::start(chain, store, campaign, listener)).await;
    }
    fn argus_client_service_address(this: &argus_client::Service) {
        let _: std::net::SocketAddr = argus_client::Service::address(this);
    }
    async fn argus_client_service_run(this: argus_client::Service) {
        let _: argus_client::Error = send(argus_client::Service::run(this)).await;
    }
    implements!(argus_client::Service: std::marker::Send + std::marker::Sync + std::marker::Unpin);
    const _: fn(&argus_client::Shortest) = |it| match it {
        argus_client::Shortest {
            period_length: field_period_length,
            appeal_window: field_appeal_window,
            ..
        } => {
            let _: &argus_primitives::BlockNumber = field_period_length;
            let _: &argus_primitives::BlockNumber = field_appeal_window;
        }
    };
    implements!(argus_client::Shortest: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_client::Signer) = |it| match it {
        argus_client::Signer { .. } => {}
    };
    fn argus_client_signer_from_uri(uri: &str) {
        let _: std::result::Result<argus_client::Signer, argus_client::Error> =
            argus_client::Signer::from_uri(uri);
    }
    fn argus_client_signer_from_json(json: &str, password: &str) {
        let _: std::result::Result<argus_client::Signer, argus_client::Error> =
            argus_client::Signer::from_json(json, password);
    }
    fn argus_client_signer_wallet(
        account: argus_client::Account,
        hand_over: impl std::ops::Fn(argus_client::UnsignedCall)
        + std::marker::Send
        + std::marker::Sync
        + 'static,
    ) {
        let _: argus_client::Signer = argus_client::Signer::wallet(account, hand_over);
    }
    fn argus_client_signer_account(this: &argus_client::Signer) {
        let _: argus_client::Account = argus_client::Signer::account(this);
    }
    implements!(argus_client::Signer: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin);
    const _: fn(&argus_client::Sources) = |it| match it {
        argus_client::Sources { .. } => {}
    };
    fn argus_client_sources_mirror(this: argus_client::Sources, url: &str) {
        let _: std::result::Result<argus_client::Sources, argus_client::Error> =
            argus_client::Sources::mirror(this, url);
    }
    fn argus_client_sources_folder(
        this: argus_client::Sources,
        folder: impl std::convert::Into<std::path::PathBuf>,
    ) {
        let _: argus_client::Sources = argus_client::Sources::folder(this, folder);
    }
    fn argus_client_sources_private_hosts(this: argus_client::Sources, allowed: bool) {
        let _: argus_client::Sources = argus_client::Sources::private_hosts(this, allowed);
    }
    async fn argus_client_sources_availability(
        this: &argus_client::Sources,
        chain: &argus_client::Chain,
        campaign: &argus_client::Campaign,
        licenses: &[argus_client::License],
    ) {
        let _: std::result::Result<std::vec::Vec<argus_client::Availability>, argus_client::Error> =
            send(argus_client::Sources::availability(this, chain, campaign, licenses)).await;
    }
    implements!(argus_client::Sources: std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_client::Sponsor) = |it| match it {
        argus_client::Sponsor { .. } => {}
    };
    fn argus_client_sponsor_new(chain: argus_client::Chain, signer: argus_client::Signer) {
        let _: argus_client::Sponsor = argus_client::Sponsor::new(chain, signer);
    }
    async fn argus_client_sponsor_submit(
        this: &argus_client::Sponsor,
        ticket: &argus_client::Ticket,
    ) {
        let _: std::result::Result<(), argus_client::Error> =
            send(argus_client::Sponsor::submit(this, ticket)).await;
    }
    implements!(argus_client::Sponsor: std::marker::Send + std::marker::Sync + std::marker::Unpin);
    const _: fn(&argus_client::State) = |it| match it {
        argus_client::State { .. } => {}
    };
    fn argus_client_state_block(this: &argus_client::State) {
        let _: argus_primitives::BlockNumber = argus_client::State::block(this);
    }
    async fn argus_client_state_shortest(this: &argus_client::State) {
        let _: std::result::Result<argus_client::Shortest, argus_client::Error> =
            send(argus_client::State::shortest(this)).await;
    }
    async fn argus_client_state_funds(this: &argus_client::State, account: argus_client::Account) {
        let _: std::result::Result<argus_client::Funds, argus_client::Error> =
            send(argus_client::State::funds(this, account)).await;
    }
    async fn argus_client_state_campaigns(this: &argus_client::State) {
        let _: std::result::Result<std::vec::Vec<argus_client::Campaign>, argus_client::Error> =
            send(argus_client::State::campaigns(this)).await;
    }
    async fn argus_client_state_campaign(
        this: &argus_client::State,
        campaign: argus_primitives::CampaignId,
    ) {
        let _: std::result::Result<argus_client::Campaign, argus_client::Error> =
            send(argus_client::State::campaign(this, campaign)).await;
    }
    async fn argus_client_state_licenses(
        this: &argus_client::State,
        campaign: argus_primitives::CampaignId,
    ) {
        let _: std::result::Result<std::vec::Vec<argus_client::License>, argus_client::Error> =
            send(argus_client::State::licenses(this, campaign)).await;
    }
    async fn argus_client_state_license(
        this: &argus_client::State,
        campaign: argus_primitives::CampaignId,
        licensee: argus_client::Account,
    ) {
        let _: std::result::Result<argus_client::License, argus_client::Error> =
            send(argus_client::State::license(this, campaign, licensee)).await;
    }
    fn argus_client_state_license_cost(
        this: &argus_client::State,
        terms: &argus_primitives::Terms,
    ) {
        let _: std::result::Result<argus_primitives::Balance, argus_client::Error> =
            argus_client::State::license_cost(this, terms);
    }
    async fn argus_client_state_reports(
        this: &argus_client::State,
        campaign: argus_primitives::CampaignId,
        licensee: argus_client::Account,
    ) {
        let _: std::result::Result<std::vec::Vec<argus_client::Report>, argus_client::Error> =
            send(argus_client::State::reports(this, campaign, licensee)).await;
    }
    async fn argus_client_state_report(
        this: &argus_client::State,
        campaign: argus_primitives::CampaignId,
        licensee: argus_client::Account,
        informer: argus_client::Account,
    ) {
        let _: std::result::Result<std::option::Option<argus_client::Report>, argus_client::Error> =
            send(argus_client::State::report(this, campaign, licensee, informer)).await;
    }
    async fn argus_client_state_reports_by(
        this: &argus_client::State,
        campaign: argus_primitives::CampaignId,
        informer: argus_client::Account,
    ) {
        let _: std::result::Result<
            std::vec::Vec<(argus_client::Account, argus_client::Report)>,
            argus_client::Error,
        > = send(argus_client::State::reports_by(this, campaign, informer)).await;
    }
    implements!(argus_client::State: std::clone::Clone + std::marker::Send + std::marker::Sync + std::marker::Unpin);
    const _: fn(&argus_client::Status) = |it| match it {
        argus_client::Status::Offered => {}
        argus_client::Status::Normal => {}
        argus_client::Status::Accused { deadline: field_deadline } => {
            let _: &argus_primitives::BlockNumber = field_deadline;
        }
        argus_client::Status::Guilty => {}
        argus_client::Status::Exonerated => {}
    };
    implements!(argus_client::Status: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_client::Store) = |it| match it {
        argus_client::Store { .. } => {}
    };
    fn argus_client_store_open(folder: impl std::convert::AsRef<std::path::Path>) {
        let _: std::result::Result<argus_client::Store, argus_client::Error> =
            argus_client::Store::open(folder);
    }
    fn argus_client_store_is_encrypted(this: &argus_client::Store) {
        let _: bool = argus_client::Store::is_encrypted(this);
    }
    fn argus_client_store_unlock(this: argus_client::Store, passphrase: &str) {
        let _: std::result::Result<argus_client::Store, argus_client::Error> =
            argus_client::Store::unlock(this, passphrase);
    }
    fn argus_client_store_encrypt(this: argus_client::Store, passphrase: &str) {
        let _: std::result::Result<argus_client::Store, argus_client::Error> =
            argus_client::Store::encrypt(this, passphrase);
    }
    fn argus_client_store_copy_to(this: &argus_client::Store, other: &argus_client::Store) {
        let _: std::result::Result<usize, argus_client::Error> =
            argus_client::Store::copy_to(this, other);
    }
    fn argus_client_store_check(this: &argus_client::Store, chain: &argus_client::Chain) {
        let _: std::result::Result<(), argus_client::Error> =
            argus_client::Store::check(this, chain);
    }
    implements!(argus_client::Store: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    use argus_client::Terms as _;
    use argus_client::TermsError as _;
    const _: fn(&argus_client::Ticket) = |it| match it {
        argus_client::Ticket::Commit {
            campaign: field_campaign,
            period: field_period,
            commitment: field_commitment,
        } => {
            let _: &argus_primitives::CampaignId = field_campaign;
            let _: &u32 = field_period;
            let _: &argus_primitives::Commitment = field_commitment;
        }
        argus_client::Ticket::Reveal(field_0) => {
            let _: &argus_client::Reveal = field_0;
        }
        argus_client::Ticket::Claim {
            campaign: field_campaign,
            licensee: field_licensee,
            informer: field_informer,
        } => {
            let _: &argus_primitives::CampaignId = field_campaign;
            let _: &argus_client::Account = field_licensee;
            let _: &argus_client::Account = field_informer;
        }
        argus_client::Ticket::Clear {
            campaign: field_campaign,
            period: field_period,
            commitment: field_commitment,
        } => {
            let _: &argus_primitives::CampaignId = field_campaign;
            let _: &u32 = field_period;
            let _: &argus_primitives::Commitment = field_commitment;
        }
        _ => {}
    };
    implements!(argus_client::Ticket: codec::Decode + codec::Encode + codec::EncodeLike + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = argus_client::Error>);
    use argus_client::Token as _;
    const _: fn(&argus_client::UnsignedCall) = |it| match it {
        argus_client::UnsignedCall {
            account: field_account,
            name: field_name,
            arguments: field_arguments,
            data: field_data,
            link: field_link,
            ..
        } => {
            let _: &argus_client::Account = field_account;
            let _: &std::string::String = field_name;
            let _: &std::vec::Vec<(std::string::String, std::string::String)> = field_arguments;
            let _: &std::vec::Vec<u8> = field_data;
            let _: &std::string::String = field_link;
        }
    };
    implements!(argus_client::UnsignedCall: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_client::Watcher) = |it| match it {
        argus_client::Watcher { .. } => {}
    };
    fn argus_client_watcher_new(
        chain: argus_client::Chain,
        signer: argus_client::Signer,
        store: argus_client::Store,
        sources: argus_client::Sources,
        callback: impl std::ops::Fn(argus_client::Event)
        + std::marker::Send
        + std::marker::Sync
        + 'static,
    ) {
        let _: argus_client::Watcher =
            argus_client::Watcher::new(chain, signer, store, sources, callback);
    }
    async fn argus_client_watcher_run(this: &argus_client::Watcher) {
        let _: std::result::Result<std::convert::Infallible, argus_client::Error> =
            send(argus_client::Watcher::run(this)).await;
    }
    implements!(argus_client::Watcher: std::marker::Send + std::marker::Sync + std::marker::Unpin);
}

mod in_argus_delivery {
    use super::send;

    const _: fn(&argus_delivery::Bundle) = |it| match it {
        argus_delivery::Bundle { .. } => {}
    };
    const _: usize = argus_delivery::Bundle::MAX_LEN;
    const _: usize = argus_delivery::Bundle::HEADER_LEN;
    fn argus_delivery_bundle_seal(
        content: &[u8],
        seed: &argus_delivery::Seed,
        rng: &mut impl rand::CryptoRng,
    ) {
        let _: std::result::Result<argus_delivery::Bundle, argus_delivery::Error> =
            argus_delivery::Bundle::seal(content, seed, rng);
    }
    fn argus_delivery_bundle_verify(bytes: std::vec::Vec<u8>, hash: &[u8; 32]) {
        let _: std::result::Result<argus_delivery::Bundle, argus_delivery::Error> =
            argus_delivery::Bundle::verify(bytes, hash);
    }
    fn argus_delivery_bundle_as_bytes(this: &argus_delivery::Bundle) {
        let _: &[u8] = argus_delivery::Bundle::as_bytes(this);
    }
    fn argus_delivery_bundle_hash(this: &argus_delivery::Bundle) {
        let _: [u8; 32] = argus_delivery::Bundle::hash(this);
    }
    fn argus_delivery_bundle_salt(this: &argus_delivery::Bundle) {
        let _: argus_delivery::Salt = argus_delivery::Bundle::salt(this);
    }
    implements!(argus_delivery::Bundle: std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_delivery::Error) = |it| match it {
        argus_delivery::Error::Watermark(field_0) => {
            let _: &argus_watermark::Error = field_0;
        }
        argus_delivery::Error::Pir(field_0) => {
            let _: &argus_pir::Error = field_0;
        }
        argus_delivery::Error::BundleTooLarge => {}
        argus_delivery::Error::BundleMismatch => {}
        argus_delivery::Error::BundleVersion(field_0) => {
            let _: &u8 = field_0;
        }
        argus_delivery::Error::MalformedBundle => {}
        argus_delivery::Error::ManifestMismatch => {}
        argus_delivery::Error::RepeatedMarks => {}
        argus_delivery::Error::InvalidEvidence => {}
        argus_delivery::Error::MalformedAnswer => {}
        argus_delivery::Error::Unopenable => {}
        _ => {}
    };
    implements!(argus_delivery::Error: std::convert::From<argus_pir::Error> + std::convert::From<argus_watermark::Error> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin);
    const _: fn(&argus_delivery::KeyTable) = |it| match it {
        argus_delivery::KeyTable { .. } => {}
    };
    fn argus_delivery_keytable_new(
        seed: &argus_delivery::Seed,
        salt: &argus_delivery::Salt,
        scope: &argus_primitives::Scope,
        licensee: &[u8; 32],
        evidence: &argus_primitives::Evidence,
        versions: u32,
    ) {
        let _: std::result::Result<argus_delivery::KeyTable, argus_delivery::Error> =
            argus_delivery::KeyTable::new(seed, salt, scope, licensee, evidence, versions);
    }
    fn argus_delivery_keytable_query_len(versions: u32) {
        let _: std::result::Result<usize, argus_delivery::Error> =
            argus_delivery::KeyTable::query_len(versions);
    }
    fn argus_delivery_keytable_answer(this: &argus_delivery::KeyTable, query: std::vec::Vec<u8>) {
        let _: std::result::Result<std::vec::Vec<u8>, argus_delivery::Error> =
            argus_delivery::KeyTable::answer(this, query);
    }
    implements!(argus_delivery::KeyTable: std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_delivery::LicenseSecrets) = |it| match it {
        argus_delivery::LicenseSecrets { .. } => {}
    };
    fn argus_delivery_licensesecrets_mark(this: &argus_delivery::LicenseSecrets, version: u32) {
        let _: argus_watermark::Mark = argus_delivery::LicenseSecrets::mark(this, version);
    }
    implements!(argus_delivery::LicenseSecrets: std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_delivery::Manifest) = |it| match it {
        argus_delivery::Manifest { .. } => {}
    };
    fn argus_delivery_manifest_build(
        secrets: &argus_delivery::LicenseSecrets,
        scope: &argus_primitives::Scope,
        terms: &argus_primitives::Terms,
    ) {
        let _: argus_delivery::Manifest = argus_delivery::Manifest::build(secrets, scope, terms);
    }
    fn argus_delivery_manifest_len_for(versions: u32) {
        let _: usize = argus_delivery::Manifest::len_for(versions);
    }
    fn argus_delivery_manifest_verify(bytes: &[u8], versions: u32, root: &argus_primitives::Node) {
        let _: std::result::Result<argus_delivery::Manifest, argus_delivery::Error> =
            argus_delivery::Manifest::verify(bytes, versions, root);
    }
    fn argus_delivery_manifest_check_distinct(this: &argus_delivery::Manifest) {
        let _: std::result::Result<(), argus_delivery::Error> =
            argus_delivery::Manifest::check_distinct(this);
    }
    fn argus_delivery_manifest_to_bytes(this: &argus_delivery::Manifest) {
        let _: std::vec::Vec<u8> = argus_delivery::Manifest::to_bytes(this);
    }
    fn argus_delivery_manifest_root(this: &argus_delivery::Manifest) {
        let _: argus_primitives::Node = argus_delivery::Manifest::root(this);
    }
    fn argus_delivery_manifest_find(
        this: &argus_delivery::Manifest,
        version_root: &argus_primitives::Node,
    ) {
        let _: std::option::Option<(u32, std::vec::Vec<argus_primitives::Node>)> =
            argus_delivery::Manifest::find(this, version_root);
    }
    implements!(argus_delivery::Manifest: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_delivery::Order) = |it| match it {
        argus_delivery::Order { .. } => {}
    };
    fn argus_delivery_order_new(
        opening: &argus_primitives::Opening,
        versions: u32,
        rng: &mut impl rand::CryptoRng,
    ) {
        let _: std::result::Result<argus_delivery::Order, argus_delivery::Error> =
            argus_delivery::Order::new(opening, versions, rng);
    }
    fn argus_delivery_order_query(this: &argus_delivery::Order) {
        let _: &[u8] = argus_delivery::Order::query(this);
    }
    fn argus_delivery_order_answer_len(this: &argus_delivery::Order) {
        let _: usize = argus_delivery::Order::answer_len(this);
    }
    fn argus_delivery_order_receive(this: argus_delivery::Order, answer: &[u8]) {
        let _: std::result::Result<argus_delivery::Receipt, argus_delivery::Error> =
            argus_delivery::Order::receive(this, answer);
    }
    implements!(argus_delivery::Order: std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_delivery::Receipt) = |it| match it {
        argus_delivery::Receipt { .. } => {}
    };
    fn argus_delivery_receipt_from_bytes(bytes: &[u8], versions: u32) {
        let _: std::result::Result<argus_delivery::Receipt, argus_delivery::Error> =
            argus_delivery::Receipt::from_bytes(bytes, versions);
    }
    fn argus_delivery_receipt_to_bytes(this: &argus_delivery::Receipt) {
        let _: zeroize::Zeroizing<std::vec::Vec<u8>> = argus_delivery::Receipt::to_bytes(this);
    }
    fn argus_delivery_receipt_open(
        this: &argus_delivery::Receipt,
        opening: &argus_primitives::Opening,
        bundle: &argus_delivery::Bundle,
        manifest: &argus_delivery::Manifest,
        scope: &argus_primitives::Scope,
        periods: u32,
    ) {
        let _: std::result::Result<std::vec::Vec<u8>, argus_delivery::Error> =
            argus_delivery::Receipt::open(this, opening, bundle, manifest, scope, periods);
    }
    implements!(argus_delivery::Receipt: std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_delivery::Salt) = |it| match it {
        argus_delivery::Salt { .. } => {}
    };
    fn argus_delivery_salt_of(bundle: &[u8]) {
        let _: std::result::Result<argus_delivery::Salt, argus_delivery::Error> =
            argus_delivery::Salt::of(bundle);
    }
    implements!(argus_delivery::Salt: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_delivery::Seed) = |it| match it {
        argus_delivery::Seed { .. } => {}
    };
    fn argus_delivery_seed_generate(rng: &mut impl rand::CryptoRng) {
        let _: argus_delivery::Seed = argus_delivery::Seed::generate(rng);
    }
    fn argus_delivery_seed_from_bytes(bytes: &[u8; 32]) {
        let _: argus_delivery::Seed = argus_delivery::Seed::from_bytes(bytes);
    }
    fn argus_delivery_seed_as_bytes(this: &argus_delivery::Seed) {
        let _: &[u8; 32] = argus_delivery::Seed::as_bytes(this);
    }
    fn argus_delivery_seed_license(
        this: &argus_delivery::Seed,
        scope: &argus_primitives::Scope,
        licensee: &[u8; 32],
    ) {
        let _: argus_delivery::LicenseSecrets =
            argus_delivery::Seed::license(this, scope, licensee);
    }
    fn argus_delivery_seed_private_key(this: &argus_delivery::Seed, salt: &argus_delivery::Salt) {
        let _: argus_watermark::PrivateKey = argus_delivery::Seed::private_key(this, salt);
    }
    implements!(argus_delivery::Seed: std::clone::Clone + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::ops::Drop + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn argus_delivery_draw(versions: u32, rng: &mut impl rand::CryptoRng) {
        let _: (argus_primitives::Opening, argus_primitives::Evidence) =
            argus_delivery::draw(versions, rng);
    }
    fn argus_delivery_possession_sign(
        opening: &argus_primitives::Opening,
        message: &[u8],
        rng: &mut impl rand::CryptoRng,
    ) {
        let _: std::option::Option<std::vec::Vec<u8>> =
            argus_delivery::possession::sign(opening, message, rng);
    }
    fn argus_delivery_possession_verify(
        evidence: &argus_primitives::Evidence,
        message: &[u8],
        proof: &[u8],
    ) {
        let _: bool = argus_delivery::possession::verify(evidence, message, proof);
    }
}

mod in_argus_pir {
    use super::send;

    const _: fn(&argus_pir::Answer) = |it| match it {
        argus_pir::Answer { .. } => {}
    };
    fn argus_pir_answer_from_bytes(shape: &argus_pir::Shape, bytes: std::vec::Vec<u8>) {
        let _: std::result::Result<argus_pir::Answer, argus_pir::Error> =
            argus_pir::Answer::from_bytes(shape, bytes);
    }
    fn argus_pir_answer_as_bytes(this: &argus_pir::Answer) {
        let _: &[u8] = argus_pir::Answer::as_bytes(this);
    }
    implements!(argus_pir::Answer: std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_pir::Error) = |it| match it {
        argus_pir::Error::Shape => {}
        argus_pir::Error::Index => {}
        argus_pir::Error::Version(field_0) => {
            let _: &u8 = field_0;
        }
        argus_pir::Error::Length { expected: field_expected, found: field_found } => {
            let _: &usize = field_expected;
            let _: &usize = field_found;
        }
        _ => {}
    };
    implements!(argus_pir::Error: std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_pir::Query) = |it| match it {
        argus_pir::Query { .. } => {}
    };
    fn argus_pir_query_answer(
        this: &argus_pir::Query,
        write: impl std::ops::Fn(u32, &mut [u8]) + std::marker::Sync,
    ) {
        let _: argus_pir::Answer = argus_pir::Query::answer(this, write);
    }
    fn argus_pir_query_new(shape: &argus_pir::Shape, index: u32, rng: &mut impl rand::CryptoRng) {
        let _: std::result::Result<(argus_pir::Query, argus_pir::Secret), argus_pir::Error> =
            argus_pir::Query::new(shape, index, rng);
    }
    fn argus_pir_query_from_bytes(shape: &argus_pir::Shape, bytes: std::vec::Vec<u8>) {
        let _: std::result::Result<argus_pir::Query, argus_pir::Error> =
            argus_pir::Query::from_bytes(shape, bytes);
    }
    fn argus_pir_query_as_bytes(this: &argus_pir::Query) {
        let _: &[u8] = argus_pir::Query::as_bytes(this);
    }
    implements!(argus_pir::Query: std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_pir::Secret) = |it| match it {
        argus_pir::Secret { .. } => {}
    };
    const _: usize = argus_pir::Secret::LEN;
    fn argus_pir_secret_from_bytes(bytes: &[u8; 2048]) {
        let _: argus_pir::Secret = argus_pir::Secret::from_bytes(bytes);
    }
    fn argus_pir_secret_as_bytes(this: &argus_pir::Secret) {
        let _: &[u8; 2048] = argus_pir::Secret::as_bytes(this);
    }
    fn argus_pir_secret_open(
        this: &argus_pir::Secret,
        shape: &argus_pir::Shape,
        index: u32,
        answer: &argus_pir::Answer,
    ) {
        let _: std::result::Result<std::vec::Vec<u8>, argus_pir::Error> =
            argus_pir::Secret::open(this, shape, index, answer);
    }
    implements!(argus_pir::Secret: std::marker::Send + std::marker::Sync + std::marker::Unpin + std::ops::Drop + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_pir::Shape) = |it| match it {
        argus_pir::Shape { .. } => {}
    };
    const _: u32 = argus_pir::Shape::MAX_RECORDS;
    const _: usize = argus_pir::Shape::MAX_RECORD_LEN;
    fn argus_pir_shape_new(records: u32, record_len: usize) {
        let _: std::result::Result<argus_pir::Shape, argus_pir::Error> =
            argus_pir::Shape::new(records, record_len);
    }
    fn argus_pir_shape_query_len(this: &argus_pir::Shape) {
        let _: usize = argus_pir::Shape::query_len(this);
    }
    fn argus_pir_shape_answer_len(this: &argus_pir::Shape) {
        let _: usize = argus_pir::Shape::answer_len(this);
    }
    implements!(argus_pir::Shape: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
}

mod in_argus_primitives {
    use super::send;

    const _: argus_primitives::Balance = argus_primitives::APPEAL_RESERVE;
    const _: argus_primitives::Balance = argus_primitives::ARG;
    const _: fn(argus_primitives::Balance) -> u128 = |it| it;
    const _: fn(&argus_primitives::Blinding) = |it| match it {
        argus_primitives::Blinding(field_0) => {
            let _: &[u8; 32] = field_0;
        }
    };
    fn argus_primitives_blinding_scalar(this: &argus_primitives::Blinding) {
        let _: std::option::Option<ark_bn254::Fr> = argus_primitives::Blinding::scalar(this);
    }
    implements!(argus_primitives::Blinding: codec::Decode + codec::DecodeWithMemTracking + codec::Encode + codec::EncodeLike + codec::MaxEncodedLen + scale_info::TypeInfo<Identity = argus_primitives::Blinding> + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::ops::Drop + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(argus_primitives::BlockNumber) -> u32 = |it| it;
    const _: fn(&argus_primitives::Calendar) = |it| match it {
        argus_primitives::Calendar { .. } => {}
    };
    fn argus_primitives_calendar_new(
        start: argus_primitives::BlockNumber,
        terms: &argus_primitives::Terms,
    ) {
        let _: std::result::Result<argus_primitives::Calendar, argus_primitives::TermsError> =
            argus_primitives::Calendar::new(start, terms);
    }
    fn argus_primitives_calendar_period_at(
        this: &argus_primitives::Calendar,
        block: argus_primitives::BlockNumber,
    ) {
        let _: u32 = argus_primitives::Calendar::period_at(this, block);
    }
    fn argus_primitives_calendar_first_block(this: &argus_primitives::Calendar, period: u32) {
        let _: argus_primitives::BlockNumber =
            argus_primitives::Calendar::first_block(this, period);
    }
    fn argus_primitives_calendar_closing(this: &argus_primitives::Calendar) {
        let _: argus_primitives::BlockNumber = argus_primitives::Calendar::closing(this);
    }
    fn argus_primitives_calendar_end(this: &argus_primitives::Calendar) {
        let _: argus_primitives::BlockNumber = argus_primitives::Calendar::end(this);
    }
    implements!(argus_primitives::Calendar: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(argus_primitives::CampaignId) -> u32 = |it| it;
    const _: fn(&argus_primitives::Commitment) = |it| match it {
        argus_primitives::Commitment(field_0) => {
            let _: &[u8; 32] = field_0;
        }
    };
    implements!(argus_primitives::Commitment: codec::Decode + codec::DecodeWithMemTracking + codec::Encode + codec::EncodeLike + codec::MaxEncodedLen + scale_info::TypeInfo<Identity = argus_primitives::Commitment> + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: u32 = argus_primitives::DECIMALS;
    const _: fn(&argus_primitives::Evidence) = |it| match it {
        argus_primitives::Evidence(field_0) => {
            let _: &[u8; 64] = field_0;
        }
    };
    fn argus_primitives_evidence_point(this: &argus_primitives::Evidence) {
        let _: std::option::Option<ark_bn254::G1Affine> = argus_primitives::Evidence::point(this);
    }
    implements!(argus_primitives::Evidence: codec::Decode + codec::DecodeWithMemTracking + codec::Encode + codec::EncodeLike + codec::MaxEncodedLen + scale_info::TypeInfo<Identity = argus_primitives::Evidence> + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_primitives::Node) = |it| match it {
        argus_primitives::Node(field_0) => {
            let _: &[u8; 32] = field_0;
        }
    };
    implements!(argus_primitives::Node: codec::Decode + codec::DecodeWithMemTracking + codec::Encode + codec::EncodeLike + codec::MaxEncodedLen + scale_info::TypeInfo<Identity = argus_primitives::Node> + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_primitives::Opening) = |it| match it {
        argus_primitives::Opening { version: field_version, blinding: field_blinding } => {
            let _: &u32 = field_version;
            let _: &argus_primitives::Blinding = field_blinding;
        }
    };
    fn argus_primitives_opening_evidence(this: &argus_primitives::Opening) {
        let _: std::option::Option<argus_primitives::Evidence> =
            argus_primitives::Opening::evidence(this);
    }
    implements!(argus_primitives::Opening: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::ops::Drop + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_primitives::Schedule) = |it| match it {
        argus_primitives::Schedule { .. } => {}
    };
    fn argus_primitives_schedule_new(
        bounty: argus_primitives::Balance,
        guaranteed: argus_primitives::Balance,
        ranks: u32,
    ) {
        let _: std::result::Result<argus_primitives::Schedule, argus_primitives::TermsError> =
            argus_primitives::Schedule::new(bounty, guaranteed, ranks);
    }
    fn argus_primitives_schedule_b1(this: &argus_primitives::Schedule, rank: u32) {
        let _: argus_primitives::Balance = argus_primitives::Schedule::b1(this, rank);
    }
    fn argus_primitives_schedule_b2(this: &argus_primitives::Schedule, informers: u32) {
        let _: argus_primitives::Balance = argus_primitives::Schedule::b2(this, informers);
    }
    fn argus_primitives_schedule_sybil_gain(this: &argus_primitives::Schedule, later: u32) {
        let _: argus_primitives::Balance = argus_primitives::Schedule::sybil_gain(this, later);
    }
    implements!(argus_primitives::Schedule: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_primitives::Scope) = |it| match it {
        argus_primitives::Scope(field_0) => {
            let _: &[u8; 16] = field_0;
        }
    };
    fn argus_primitives_scope_new(genesis: &[u8; 32], campaign: argus_primitives::CampaignId) {
        let _: argus_primitives::Scope = argus_primitives::Scope::new(genesis, campaign);
    }
    fn argus_primitives_scope_token(this: &argus_primitives::Scope, mark: &[u8; 16], period: u32) {
        let _: argus_primitives::Token = argus_primitives::Scope::token(this, mark, period);
    }
    fn argus_primitives_scope_leaves(
        this: &argus_primitives::Scope,
        mark: &[u8; 16],
        periods: u32,
    ) {
        let _: std::vec::Vec<argus_primitives::Node> =
            argus_primitives::Scope::leaves(this, mark, periods);
    }
    fn argus_primitives_scope_version_root(
        this: &argus_primitives::Scope,
        mark: &[u8; 16],
        periods: u32,
    ) {
        let _: argus_primitives::Node = argus_primitives::Scope::version_root(this, mark, periods);
    }
    implements!(argus_primitives::Scope: codec::Decode + codec::DecodeWithMemTracking + codec::Encode + codec::EncodeLike + codec::MaxEncodedLen + scale_info::TypeInfo<Identity = argus_primitives::Scope> + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_primitives::Terms) = |it| match it {
        argus_primitives::Terms {
            versions: field_versions,
            periods: field_periods,
            period_length: field_period_length,
            appeal_window: field_appeal_window,
            bounty: field_bounty,
            guaranteed: field_guaranteed,
            ranks: field_ranks,
            owner_bond: field_owner_bond,
            licensee_bond: field_licensee_bond,
        } => {
            let _: &u32 = field_versions;
            let _: &u32 = field_periods;
            let _: &argus_primitives::BlockNumber = field_period_length;
            let _: &argus_primitives::BlockNumber = field_appeal_window;
            let _: &argus_primitives::Balance = field_bounty;
            let _: &argus_primitives::Balance = field_guaranteed;
            let _: &u32 = field_ranks;
            let _: &argus_primitives::Balance = field_owner_bond;
            let _: &argus_primitives::Balance = field_licensee_bond;
        }
    };
    const _: u32 = argus_primitives::Terms::MAX_VERSIONS;
    const _: u32 = argus_primitives::Terms::MAX_PERIODS;
    const _: u32 = argus_primitives::Terms::MAX_RANKS;
    const _: argus_primitives::BlockNumber = argus_primitives::Terms::MAX_LENGTH;
    fn argus_primitives_terms_check(this: &argus_primitives::Terms) {
        let _: std::result::Result<(), argus_primitives::TermsError> =
            argus_primitives::Terms::check(this);
    }
    fn argus_primitives_terms_schedule(this: &argus_primitives::Terms) {
        let _: std::result::Result<argus_primitives::Schedule, argus_primitives::TermsError> =
            argus_primitives::Terms::schedule(this);
    }
    fn argus_primitives_terms_exposure(this: &argus_primitives::Terms) {
        let _: argus_primitives::Balance = argus_primitives::Terms::exposure(this);
    }
    implements!(argus_primitives::Terms: codec::Decode + codec::DecodeWithMemTracking + codec::Encode + codec::EncodeLike + codec::MaxEncodedLen + scale_info::TypeInfo<Identity = argus_primitives::Terms> + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_primitives::TermsError) = |it| match it {
        argus_primitives::TermsError::Versions => {}
        argus_primitives::TermsError::Periods => {}
        argus_primitives::TermsError::PeriodLength => {}
        argus_primitives::TermsError::AppealWindow => {}
        argus_primitives::TermsError::Ranks => {}
        argus_primitives::TermsError::Guaranteed => {}
        argus_primitives::TermsError::TooLong => {}
        _ => {}
    };
    implements!(argus_primitives::TermsError: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_primitives::Token) = |it| match it {
        argus_primitives::Token(field_0) => {
            let _: &[u8; 32] = field_0;
        }
    };
    fn argus_primitives_token_leaf(this: &argus_primitives::Token) {
        let _: argus_primitives::Node = argus_primitives::Token::leaf(this);
    }
    fn argus_primitives_token_commit(
        this: &argus_primitives::Token,
        campaign: argus_primitives::CampaignId,
        period: u32,
        beneficiary: &[u8; 32],
    ) {
        let _: argus_primitives::Commitment =
            argus_primitives::Token::commit(this, campaign, period, beneficiary);
    }
    implements!(argus_primitives::Token: codec::Decode + codec::DecodeWithMemTracking + codec::Encode + codec::EncodeLike + codec::MaxEncodedLen + scale_info::TypeInfo<Identity = argus_primitives::Token> + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::ops::Drop + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    use argus_primitives::curve::Point as _;
    const _: ark_bn254::G1Affine = argus_primitives::curve::SECOND_GENERATOR;
    use argus_primitives::curve::Scalar as _;
    fn argus_primitives_curve_decode_element<F: ark_ff::PrimeField<BigInt = ark_ff::BigInt<4>>>(
        bytes: &[u8; 32],
    ) {
        let _: std::option::Option<F> = argus_primitives::curve::decode_element(bytes);
    }
    fn argus_primitives_curve_decode_point(bytes: &[u8; 64]) {
        let _: std::option::Option<ark_bn254::G1Affine> =
            argus_primitives::curve::decode_point(bytes);
    }
    fn argus_primitives_curve_encode_element<F: ark_ff::PrimeField<BigInt = ark_ff::BigInt<4>>>(
        element: F,
    ) {
        let _: [u8; 32] = argus_primitives::curve::encode_element(element);
    }
    fn argus_primitives_curve_encode_point(point: &ark_bn254::G1Affine) {
        let _: std::option::Option<[u8; 64]> = argus_primitives::curve::encode_point(point);
    }
    const _: fn(&argus_primitives::tree::Node) = |it| match it {
        argus_primitives::tree::Node(field_0) => {
            let _: &[u8; 32] = field_0;
        }
    };
    implements!(argus_primitives::Node: codec::Decode + codec::DecodeWithMemTracking + codec::Encode + codec::EncodeLike + codec::MaxEncodedLen + scale_info::TypeInfo<Identity = argus_primitives::Node> + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_primitives::tree::PathError) = |it| match it {
        argus_primitives::tree::PathError::Index => {}
        argus_primitives::tree::PathError::Length => {}
    };
    implements!(argus_primitives::tree::PathError: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn argus_primitives_tree_climb(
        entry: argus_primitives::Node,
        index: u32,
        count: u32,
        path: &[argus_primitives::Node],
    ) {
        let _: std::result::Result<argus_primitives::Node, argus_primitives::tree::PathError> =
            argus_primitives::tree::climb(entry, index, count, path);
    }
    fn argus_primitives_tree_path(entries: std::vec::Vec<argus_primitives::Node>, index: u32) {
        let _: std::result::Result<
            std::vec::Vec<argus_primitives::Node>,
            argus_primitives::tree::PathError,
        > = argus_primitives::tree::path(entries, index);
    }
    fn argus_primitives_tree_root(entries: std::vec::Vec<argus_primitives::Node>) {
        let _: argus_primitives::Node = argus_primitives::tree::root(entries);
    }
}

mod in_argus_proof {
    use super::send;

    const _: fn(&argus_proof::Error) = |it| match it {
        argus_proof::Error::Malformed => {}
        argus_proof::Error::OtherChain => {}
        argus_proof::Error::NotFinal { block: field_block } => {
            let _: &u32 = field_block;
        }
        argus_proof::Error::Forged => {}
        argus_proof::Error::NoVerdict => {}
        _ => {}
    };
    implements!(argus_proof::Error: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_proof::Finalized) = |it| match it {
        argus_proof::Finalized { header: field_header, justification: field_justification } => {
            let _: &argus_proof::Header = field_header;
            let _: &sp_consensus_grandpa::GrandpaJustification<argus_proof::Header> =
                field_justification;
        }
    };
    implements!(argus_proof::Finalized: codec::Decode + codec::Encode + codec::EncodeLike + std::clone::Clone + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(
        argus_proof::Header,
    ) -> sp_runtime::generic::Header<u32, sp_runtime::traits::BlakeTwo256> = |it| it;
    const _: fn(&argus_proof::Proof) = |it| match it {
        argus_proof::Proof {
            campaign: field_campaign,
            licensee: field_licensee,
            genesis: field_genesis,
            first_validators: field_first_validators,
            finality: field_finality,
            records: field_records,
        } => {
            let _: &argus_primitives::CampaignId = field_campaign;
            let _: &[u8; 32] = field_licensee;
            let _: &argus_proof::Header = field_genesis;
            let _: &std::vec::Vec<std::vec::Vec<u8>> = field_first_validators;
            let _: &std::vec::Vec<argus_proof::Finalized> = field_finality;
            let _: &std::vec::Vec<std::vec::Vec<u8>> = field_records;
        }
    };
    fn argus_proof_proof_validators_key() {
        let _: std::vec::Vec<u8> = argus_proof::Proof::validators_key();
    }
    fn argus_proof_proof_record_keys(campaign: argus_primitives::CampaignId, licensee: &[u8; 32]) {
        let _: [std::vec::Vec<u8>; 4] = argus_proof::Proof::record_keys(campaign, licensee);
    }
    const _: usize = argus_proof::Proof::MAX_LEN;
    fn argus_proof_proof_to_bytes(this: &argus_proof::Proof) {
        let _: std::vec::Vec<u8> = argus_proof::Proof::to_bytes(this);
    }
    fn argus_proof_proof_from_bytes(bytes: &[u8]) {
        let _: std::result::Result<argus_proof::Proof, argus_proof::Error> =
            argus_proof::Proof::from_bytes(bytes);
    }
    fn argus_proof_proof_verify(this: &argus_proof::Proof, genesis_hash: &[u8; 32]) {
        let _: std::result::Result<argus_proof::Verdict, argus_proof::Error> =
            argus_proof::Proof::verify(this, genesis_hash);
    }
    implements!(argus_proof::Proof: codec::Decode + codec::Encode + codec::EncodeLike + std::clone::Clone + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_proof::Verdict) = |it| match it {
        argus_proof::Verdict {
            guilty: field_guilty,
            campaign: field_campaign,
            licensee: field_licensee,
            owner: field_owner,
            terms: field_terms,
            bundle_hash: field_bundle_hash,
            url: field_url,
            version: field_version,
            reports: field_reports,
            block: field_block,
            time: field_time,
            signers: field_signers,
            validators: field_validators,
            ..
        } => {
            let _: &bool = field_guilty;
            let _: &argus_primitives::CampaignId = field_campaign;
            let _: &[u8; 32] = field_licensee;
            let _: &[u8; 32] = field_owner;
            let _: &argus_primitives::Terms = field_terms;
            let _: &[u8; 32] = field_bundle_hash;
            let _: &std::string::String = field_url;
            let _: &u32 = field_version;
            let _: &u32 = field_reports;
            let _: &argus_primitives::BlockNumber = field_block;
            let _: &u64 = field_time;
            let _: &usize = field_signers;
            let _: &usize = field_validators;
        }
    };
    implements!(argus_proof::Verdict: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
}

mod in_argus_rpc {
    use super::send;

    use argus_rpc::account as _;
    use argus_rpc::methods as _;
}

mod in_argus_runtime {
    use super::send;

    use argus_runtime::ARG as _;
    use argus_runtime::AllPalletsWithSystem as _;
    use argus_runtime::AllPalletsWithoutSystem as _;
    use argus_runtime::Argus as _;
    use argus_runtime::ArgusConfig as _;
    use argus_runtime::Aura as _;
    use argus_runtime::AuraConfig as _;
    use argus_runtime::Balances as _;
    use argus_runtime::BalancesConfig as _;
    use argus_runtime::Block as _;
    use argus_runtime::DECIMALS as _;
    use argus_runtime::Grandpa as _;
    use argus_runtime::GrandpaConfig as _;
    use argus_runtime::Lengths as _;
    use argus_runtime::Multisig as _;
    use argus_runtime::OpaqueBlock as _;
    use argus_runtime::OriginCaller as _;
    use argus_runtime::PalletInfo as _;
    use argus_runtime::Preimage as _;
    use argus_runtime::RankedCollective as _;
    use argus_runtime::RankedPolls as _;
    use argus_runtime::Runtime as _;
    use argus_runtime::RuntimeApi as _;
    use argus_runtime::RuntimeCall as _;
    use argus_runtime::RuntimeError as _;
    use argus_runtime::RuntimeEvent as _;
    use argus_runtime::RuntimeFreezeReason as _;
    use argus_runtime::RuntimeGenesisConfig as _;
    use argus_runtime::RuntimeHoldReason as _;
    use argus_runtime::RuntimeOrigin as _;
    use argus_runtime::RuntimeTask as _;
    use argus_runtime::RuntimeViewFunction as _;
    use argus_runtime::SS58_PREFIX as _;
    use argus_runtime::Scheduler as _;
    use argus_runtime::Session as _;
    use argus_runtime::SessionConfig as _;
    use argus_runtime::SessionKeys as _;
    use argus_runtime::Sudo as _;
    use argus_runtime::SudoConfig as _;
    use argus_runtime::System as _;
    use argus_runtime::SystemConfig as _;
    use argus_runtime::Timestamp as _;
    use argus_runtime::TransactionPayment as _;
    use argus_runtime::TransactionPaymentConfig as _;
    use argus_runtime::Utility as _;
    use argus_runtime::VERSION as _;
    use argus_runtime::WASM_BINARY as _;
    use argus_runtime::WASM_BINARY_BLOATY as _;
    use argus_runtime::WASM_BINARY_PATH as _;
    use argus_runtime::client_metadata as _;
}

mod in_argus_runtime_api {
    use super::send;

    use argus_runtime_api::ArgusApi as _;
}

mod in_argus_watermark {
    use super::send;

    const _: fn(&argus_watermark::AudioError) = |it| match it {
        argus_watermark::AudioError::SampleRate(field_0) => {
            let _: &u32 = field_0;
        }
        argus_watermark::AudioError::Channels(field_0) => {
            let _: &usize = field_0;
        }
        argus_watermark::AudioError::TooLong => {}
        argus_watermark::AudioError::TooLarge => {}
        argus_watermark::AudioError::TooShort { milliseconds: field_milliseconds } => {
            let _: &u64 = field_milliseconds;
        }
        argus_watermark::AudioError::Silent => {}
        argus_watermark::AudioError::Io(field_0) => {
            let _: &std::io::Error = field_0;
        }
        _ => {}
    };
    implements!(argus_watermark::AudioError: std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin);
    implements!(argus_watermark::Error: std::convert::From<argus_watermark::AudioError>);
    const _: fn(&argus_watermark::Error) = |it| match it {
        argus_watermark::Error::MarkSyntax => {}
        argus_watermark::Error::FileTooLarge(field_0) => {
            let _: &usize = field_0;
        }
        argus_watermark::Error::UnknownFormat => {}
        argus_watermark::Error::Unsupported { name: field_name, help: field_help } => {
            let _: &&'static str = field_name;
            let _: &&'static str = field_help;
        }
        argus_watermark::Error::UnknownExtension(field_0) => {
            let _: &std::string::String = field_0;
        }
        argus_watermark::Error::Damaged { format: field_format, cause: field_cause } => {
            let _: &argus_watermark::Format = field_format;
            let _: &std::string::String = field_cause;
        }
        argus_watermark::Error::Unwritable { format: field_format, cause: field_cause } => {
            let _: &argus_watermark::Format = field_format;
            let _: &std::string::String = field_cause;
        }
        argus_watermark::Error::Unmarkable => {}
        argus_watermark::Error::NoPrivateLayer => {}
        argus_watermark::Error::PictureTooLarge {
            width: field_width,
            height: field_height,
            limit: field_limit,
        } => {
            let _: &usize = field_width;
            let _: &usize = field_height;
            let _: &&'static str = field_limit;
        }
        argus_watermark::Error::PictureTooSmall { width: field_width, height: field_height } => {
            let _: &usize = field_width;
            let _: &usize = field_height;
        }
        argus_watermark::Error::Audio(field_0) => {
            let _: &argus_watermark::AudioError = field_0;
        }
        argus_watermark::Error::Executable(field_0) => {
            let _: &argus_watermark::ExecutableError = field_0;
        }
        argus_watermark::Error::LayoutVersion(field_0) => {
            let _: &u8 = field_0;
        }
        argus_watermark::Error::MalformedLayout => {}
        argus_watermark::Error::VariantCount(field_0) => {
            let _: &usize = field_0;
        }
        argus_watermark::Error::MalformedVariant => {}
        _ => {}
    };
    implements!(argus_watermark::Error: std::convert::From<argus_watermark::AudioError> + std::convert::From<argus_watermark::ExecutableError> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin);
    const _: fn(&argus_watermark::ExecutableError) = |it| match it {
        argus_watermark::ExecutableError::Architecture(field_0) => {
            let _: &&'static str = field_0;
        }
        argus_watermark::ExecutableError::NotAProgram(field_0) => {
            let _: &&'static str = field_0;
        }
        argus_watermark::ExecutableError::TooMuchCode(field_0) => {
            let _: &usize = field_0;
        }
        argus_watermark::ExecutableError::NoFunctions => {}
        argus_watermark::ExecutableError::TooSmall { room: field_room, needed: field_needed } => {
            let _: &usize = field_room;
            let _: &usize = field_needed;
        }
        argus_watermark::ExecutableError::SelfChecking(field_0) => {
            let _: &&'static str = field_0;
        }
        _ => {}
    };
    implements!(argus_watermark::Error: std::convert::From<argus_watermark::ExecutableError>);
    implements!(argus_watermark::ExecutableError: std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_watermark::Fidelity) = |it| match it {
        argus_watermark::Fidelity::Full => {}
        argus_watermark::Fidelity::Reduced => {}
        _ => {}
    };
    implements!(argus_watermark::Fidelity: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: fn(&argus_watermark::Format) = |it| match it {
        argus_watermark::Format::Png => {}
        argus_watermark::Format::Jpeg => {}
        argus_watermark::Format::WebP => {}
        argus_watermark::Format::Tiff => {}
        argus_watermark::Format::Wav => {}
        argus_watermark::Format::Flac => {}
        argus_watermark::Format::Mp3 => {}
        argus_watermark::Format::Aac => {}
        argus_watermark::Format::Ogg => {}
        argus_watermark::Format::Elf => {}
        _ => {}
    };
    fn argus_watermark_format_of(content: &[u8]) {
        let _: std::result::Result<argus_watermark::Format, argus_watermark::Error> =
            argus_watermark::Format::of(content);
    }
    fn argus_watermark_format_from_extension(extension: &str) {
        let _: std::result::Result<argus_watermark::Format, argus_watermark::Error> =
            argus_watermark::Format::from_extension(extension);
    }
    fn argus_watermark_format_extension(this: argus_watermark::Format) {
        let _: &'static str = argus_watermark::Format::extension(this);
    }
    implements!(argus_watermark::Format: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    const _: usize = argus_watermark::MAX_FILE_BYTES;
    const _: fn(&argus_watermark::Mark) = |it| match it {
        argus_watermark::Mark { .. } => {}
    };
    fn argus_watermark_mark_from_bytes(bytes: [u8; 16]) {
        let _: argus_watermark::Mark = argus_watermark::Mark::from_bytes(bytes);
    }
    fn argus_watermark_mark_as_bytes(this: &argus_watermark::Mark) {
        let _: &[u8; 16] = argus_watermark::Mark::as_bytes(this);
    }
    fn argus_watermark_mark_to_hex(this: &argus_watermark::Mark) {
        let _: std::string::String = argus_watermark::Mark::to_hex(this);
    }
    implements!(argus_watermark::Mark: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::ops::Drop + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = argus_watermark::Error> + zeroize::Zeroize);
    const _: fn(&argus_watermark::PrivateKey) = |it| match it {
        argus_watermark::PrivateKey { .. } => {}
    };
    fn argus_watermark_privatekey_from_bytes(bytes: [u8; 32]) {
        let _: argus_watermark::PrivateKey = argus_watermark::PrivateKey::from_bytes(bytes);
    }
    implements!(argus_watermark::PrivateKey: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::ops::Drop + std::panic::RefUnwindSafe + std::panic::UnwindSafe + zeroize::Zeroize);
    const _: usize = argus_watermark::SEGMENTS;
    const _: fn(&argus_watermark::Split) = |it| match it {
        argus_watermark::Split { layout: field_layout, segments: field_segments } => {
            let _: &std::vec::Vec<u8> = field_layout;
            let _: &std::vec::Vec<[std::vec::Vec<u8>; 2]> = field_segments;
        }
    };
    implements!(argus_watermark::Split: std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe);
    fn argus_watermark_assemble(layout: &[u8], variants: &[std::vec::Vec<u8>]) {
        let _: std::result::Result<std::vec::Vec<u8>, argus_watermark::Error> =
            argus_watermark::assemble(layout, variants);
    }
    fn argus_watermark_detect(content: &[u8]) {
        let _: std::result::Result<
            std::option::Option<argus_watermark::Mark>,
            argus_watermark::Error,
        > = argus_watermark::detect(content);
    }
    fn argus_watermark_embed(
        content: &[u8],
        mark: &argus_watermark::Mark,
        format: argus_watermark::Format,
    ) {
        let _: std::result::Result<std::vec::Vec<u8>, argus_watermark::Error> =
            argus_watermark::embed(content, mark, format);
    }
    fn argus_watermark_embed_private(
        content: &[u8],
        mark: &argus_watermark::Mark,
        key: &argus_watermark::PrivateKey,
    ) {
        let _: std::result::Result<std::vec::Vec<u8>, argus_watermark::Error> =
            argus_watermark::embed_private(content, mark, key);
    }
    const _: fn(&argus_watermark::file::FileError) = |it| match it {
        argus_watermark::file::FileError { .. } => {}
    };
    fn argus_watermark_file_fileerror_new(path: &std::path::Path, cause: argus_watermark::Error) {
        let _: argus_watermark::file::FileError =
            argus_watermark::file::FileError::new(path, cause);
    }
    implements!(argus_watermark::file::FileError: std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin);
    fn argus_watermark_file_detect(path: &std::path::Path) {
        let _: std::result::Result<
            std::option::Option<argus_watermark::Mark>,
            argus_watermark::file::FileError,
        > = argus_watermark::file::detect(path);
    }
    fn argus_watermark_file_embed(
        input: &std::path::Path,
        output: &std::path::Path,
        mark: &argus_watermark::Mark,
    ) {
        let _: std::result::Result<argus_watermark::Fidelity, argus_watermark::file::FileError> =
            argus_watermark::file::embed(input, output, mark);
    }
    fn argus_watermark_file_read(path: &std::path::Path) {
        let _: std::result::Result<std::vec::Vec<u8>, argus_watermark::file::FileError> =
            argus_watermark::file::read(path);
    }
    fn argus_watermark_file_trace(
        original: &std::path::Path,
        leak: &std::path::Path,
        key: &argus_watermark::PrivateKey,
    ) {
        let _: std::result::Result<
            std::option::Option<argus_watermark::Mark>,
            argus_watermark::file::FileError,
        > = argus_watermark::file::trace(original, leak, key);
    }
    fn argus_watermark_file_write(path: &std::path::Path, content: &[u8]) {
        let _: std::result::Result<(), argus_watermark::file::FileError> =
            argus_watermark::file::write(path, content);
    }
    fn argus_watermark_select(mark: &argus_watermark::Mark) {
        let _: [bool; 512] = argus_watermark::select(mark);
    }
    fn argus_watermark_split(content: &[u8], key: &argus_watermark::PrivateKey) {
        let _: std::result::Result<argus_watermark::Split, argus_watermark::Error> =
            argus_watermark::split(content, key);
    }
    fn argus_watermark_trace(original: &[u8], leak: &[u8], key: &argus_watermark::PrivateKey) {
        let _: std::result::Result<
            std::option::Option<argus_watermark::Mark>,
            argus_watermark::Error,
        > = argus_watermark::trace(original, leak, key);
    }
}

mod in_pallet_argus {
    use super::send;

    use pallet_argus::Accusation as _;
    use pallet_argus::Call as _;
    use pallet_argus::Campaign as _;
    use pallet_argus::CampaignCount as _;
    use pallet_argus::Campaigns as _;
    use pallet_argus::Commitments as _;
    use pallet_argus::Config as _;
    use pallet_argus::Deposit as _;
    use pallet_argus::Error as _;
    use pallet_argus::Event as _;
    use pallet_argus::GenesisConfig as _;
    use pallet_argus::Held as _;
    use pallet_argus::HoldReason as _;
    use pallet_argus::Lengths as _;
    use pallet_argus::License as _;
    use pallet_argus::Licenses as _;
    use pallet_argus::Manifest as _;
    use pallet_argus::MeasuredWeights as _;
    use pallet_argus::Module as _;
    use pallet_argus::Pallet as _;
    use pallet_argus::Path as _;
    use pallet_argus::Published as _;
    use pallet_argus::Report as _;
    use pallet_argus::Reports as _;
    use pallet_argus::Shortest as _;
    use pallet_argus::Status as _;
    use pallet_argus::Url as _;
    use pallet_argus::WeightInfo as _;
    use pallet_argus::pallet::Call as _;
    use pallet_argus::pallet::CampaignCount as _;
    use pallet_argus::pallet::Campaigns as _;
    use pallet_argus::pallet::Commitments as _;
    use pallet_argus::pallet::Config as _;
    use pallet_argus::pallet::Error as _;
    use pallet_argus::pallet::Event as _;
    use pallet_argus::pallet::GenesisConfig as _;
    use pallet_argus::pallet::HoldReason as _;
    use pallet_argus::pallet::Licenses as _;
    use pallet_argus::pallet::Module as _;
    use pallet_argus::pallet::Pallet as _;
    use pallet_argus::pallet::Published as _;
    use pallet_argus::pallet::Reports as _;
    use pallet_argus::pallet::Shortest as _;
    use pallet_argus::primitives as _;
    use pallet_argus::query::CampaignView as _;
    use pallet_argus::query::Due as _;
    use pallet_argus::query::LicenseView as _;
    use pallet_argus::query::MAX_PAGE as _;
    use pallet_argus::query::NextReward as _;
    use pallet_argus::query::Page as _;
    use pallet_argus::query::QueryError as _;
}
