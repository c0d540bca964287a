//! The command line, and where its defaults differ from the SDK's.

use std::net::Ipv4Addr;
use std::{env, io, process, thread};

use argus_runtime::OpaqueBlock;
use sc_cli::{KeySubcommand, Result, RunCmd, SubstrateCli};
use sc_network::config::NetworkBackendType;
use sc_network::multiaddr::{Multiaddr, Protocol};
use sc_network::{Litep2pNetworkBackend, NetworkWorker};
use sc_service::ChainSpec;

use crate::{chain_spec, launch, service};

const DEFAULT_PEER_PORT: u16 = 30333;

#[derive(Debug, clap::Parser)]
#[command(mut_arg("network_backend", |arg| arg.default_value("libp2p")))]
#[command(mut_arg("listen_addr", |arg| arg.long_help(
    "Listen for peers on this multiaddress.\n\n\
     Without it the node listens on 127.0.0.1 only. To be reached from other machines, \
     pass /ip4/0.0.0.0/tcp/30333."
)))]
pub struct Cli {
    #[command(subcommand)]
    command: Option<Command>,

    #[command(flatten)]
    node: RunCmd,

    /// Exit when standard input closes, so as not to outlive the program that started the node.
    #[arg(long, hide = true)]
    exit_with_stdin: bool,

    #[command(flatten)]
    tuning: service::Tuning,
}

#[derive(Debug, clap::Subcommand)]
#[allow(clippy::large_enum_variant)]
enum Command {
    /// Generate, inspect and insert keys.
    #[command(subcommand)]
    Key(KeySubcommand),
    /// Make a validator's keys, and print its entry for the launch file.
    Init(launch::InitCmd),
    /// Turn a launch file into the raw chain spec of a new chain.
    Genesis(launch::GenesisCmd),
    /// Print a chain spec.
    BuildSpec(sc_cli::BuildSpecCmd),
    /// Delete a chain's database.
    PurgeChain(sc_cli::PurgeChainCmd),
}

impl Cli {
    pub fn run(self) -> Result<()> {
        match &self.command {
            None => self.run_node(),
            // The SDK asks for a chain even when the key goes to a file or to standard output.
            Some(Command::Key(KeySubcommand::GenerateNodeKey(command)))
                if !env::args_os().any(|arg| names_base_path(&arg.to_string_lossy())) =>
            {
                command.common.run()
            }
            Some(Command::Key(command)) => command.run(&self),
            Some(Command::Init(command)) => command.run(),
            Some(Command::Genesis(command)) => command.run(),
            Some(Command::BuildSpec(command)) => self
                .create_runner(command)?
                .sync_run(|config| command.run(config.chain_spec, config.network)),
            Some(Command::PurgeChain(command)) => {
                self.create_runner(command)?.sync_run(|config| command.run(config.database))
            }
        }
    }

    fn run_node(mut self) -> Result<()> {
        let network = &mut self.node.network_params;
        if network.listen_addr.is_empty() {
            let port = network.port.take().unwrap_or(DEFAULT_PEER_PORT);
            let loopback = Multiaddr::empty().with(Protocol::Ip4(Ipv4Addr::LOCALHOST));
            network.listen_addr.push(loopback.with(Protocol::Tcp(port)));
            // There is nothing to announce to other machines.
            network.no_mdns = true;
        }
        if self.exit_with_stdin {
            thread::spawn(|| {
                let _closed_or_broken = io::copy(&mut io::stdin(), &mut io::sink());
                process::exit(0);
            });
        }

        let tuning = self.tuning.clone();
        self.create_runner(&self.node)?.run_node_until_exit(|config| async move {
            match config.network.network_backend {
                NetworkBackendType::Libp2p => {
                    service::start::<NetworkWorker<OpaqueBlock, _>>(config, tuning)
                }
                NetworkBackendType::Litep2p => {
                    service::start::<Litep2pNetworkBackend>(config, tuning)
                }
            }
            .map_err(sc_cli::Error::Service)
        })
    }
}

fn names_base_path(arg: &str) -> bool {
    arg.starts_with("--base-path") || arg == "--default-base-path"
}

impl SubstrateCli for Cli {
    fn impl_name() -> String {
        "Argus Node".into()
    }

    fn impl_version() -> String {
        env!("CARGO_PKG_VERSION").into()
    }

    fn description() -> String {
        env!("CARGO_PKG_DESCRIPTION").into()
    }

    fn author() -> String {
        "The Argus developers".into()
    }

    fn support_url() -> String {
        "docs/operators.md in the Argus repository".into()
    }

    fn copyright_start_year() -> i32 {
        2026
    }

    fn load_spec(&self, id: &str) -> std::result::Result<Box<dyn ChainSpec>, String> {
        Ok(Box::new(chain_spec::load(id)?))
    }
}
