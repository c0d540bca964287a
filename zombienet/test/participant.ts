// Someone who runs the `argus` command, with a key, a folder and nodes of their own.

import { spawn } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';

import { until } from './observer.js';

export class Command {
  /** Standard output and standard error so far. */
  said = '';
  /** Standard output, once the command has succeeded. */
  readonly done: Promise<string>;
  private ended = false;

  constructor(line: string, cwd: string, env: NodeJS.ProcessEnv) {
    const child = spawn('argus', line.split(' '), { cwd, env: { PATH: process.env.PATH, ...env } });
    const stop = () => child.kill();
    process.once('exit', stop);

    let result = '';
    child.stdout.on('data', (chunk: Buffer) => (result += chunk.toString()));
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk: Buffer) => (this.said += chunk.toString()));
    }
    this.done = new Promise((resolve, reject) => {
      child.on('error', reject).on('close', (code) => {
        this.ended = true;
        process.off('exit', stop);
        if (code === 0) resolve(result.trim());
        else reject(new Error(`argus ${line} ended with ${code}:\n${this.said}`));
      });
    });
    // The failure is reported where the command is awaited.
    this.done.catch(() => undefined);
  }

  async says(words: string): Promise<void> {
    await until(`argus says "${words}"`, () => this.ended || this.said.includes(words));
    if (!this.said.includes(words)) throw new Error(`argus never said "${words}":\n${this.said}`);
  }
}

export class Participant {
  readonly folder: string;

  constructor(
    private readonly name: string,
    private readonly nodes: string,
    parent: string,
  ) {
    this.folder = join(parent, 'participants', name.replaceAll('/', '-'));
    mkdirSync(this.folder, { recursive: true });
  }

  start(line: string): Command {
    return new Command(line, this.folder, { ARGUS_KEY: `//${this.name}`, ARGUS_NODE: this.nodes, ARGUS_YES: "1" });
  }

  async run(line: string): Promise<string> {
    return this.start(line).done;
  }
}
