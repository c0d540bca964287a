// The formulas, against the vectors that the Rust code is held to.

import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { inspect } from 'node:util';

import { b1, b2, commitment, denial, Manifest, Opening, periodPath, token } from '@argus/js';
import { hexToU8a, u8aConcat, u8aToHex } from '@polkadot/util';
import { encodeAddress } from '@polkadot/util-crypto';

import { denialWith } from '../src/denial.js';
import { littleEndian } from '../src/hash.js';
import { scope, versionRoot } from '../src/token.js';
import { inPackage } from './stage/programs.js';

type Hashes = 'genesis' | 'scope' | 'mark' | 'token' | 'version_root' | 'license_root';
type Report = Record<'campaign' | 'versions' | 'periods' | 'version' | 'period', number> &
  Record<Hashes | 'beneficiary' | 'commitment', string> &
  Record<'period_path' | 'version_path', string[]>;
type Transfer = { choice: number; blinding: string; evidence: string };

const read = (name: string) =>
  readFileSync(inPackage(`../../pallets/argus/primitives/tests/vectors/${name}`), 'utf8');
const vectors = JSON.parse(read('protocol.json')) as { reports: Report[]; transfers: Transfer[] };
const hex = (digits: string) => `0x${digits}` as const;

await test('tokens, paths and commitments are those of the vectors', () => {
  assert(vectors.reports.length > 0);
  for (const vector of vectors.reports) {
    const { mark, period, version, versions } = vector;
    const campaign = { scope: scope(hexToU8a(vector.genesis), vector.campaign), terms: vector };
    const marks = Array.from({ length: versions }, (_, version) =>
      createHash('sha256').update(littleEndian(version)).digest('hex').slice(0, 32),
    );
    const manifest = Manifest.fromMarks(campaign, marks);
    const beneficiary = encodeAddress(hex(vector.beneficiary));

    assert.equal(campaign.scope, hex(vector.scope));
    assert.equal(token(campaign, mark, period), hex(vector.token));
    assert.deepEqual(periodPath(campaign, mark, period), vector.period_path.map(hex));
    assert.equal(u8aToHex(versionRoot(campaign, mark)), hex(vector.version_root));
    assert.equal(manifest.root, hex(vector.license_root));
    assert.deepEqual(manifest.find(campaign, mark), {
      version,
      versionPath: vector.version_path.map(hex),
    });
    assert.equal(manifest.find(campaign, '0'.repeat(32)), undefined);
    assert.equal(
      commitment(vector.campaign, period, hex(vector.token), beneficiary),
      hex(vector.commitment),
    );
  }
});

await test('evidence is that of the vectors', () => {
  assert(vectors.transfers.length > 0);
  for (const { choice, blinding, evidence } of vectors.transfers) {
    const file = u8aConcat(littleEndian(choice), hex(blinding));
    const opening = Opening.fromBytes(file);
    assert.deepEqual([opening.version, opening.blinding], [choice, hex(blinding)]);
    assert.equal(opening.evidence, hex(evidence));
    assert.deepEqual(opening.toBytes(), file);
  }
});

await test('denials are those of the vectors, and no two are alike', () => {
  type Case = Transfer & { accused: number } & Record<
      'scope' | 'licensee' | 'k1' | 'k2' | 'proof',
      string
    >;
  const cases = JSON.parse(read('denials.json')) as Case[];
  assert(cases.length > 0);
  for (const { choice, blinding, accused, k1, k2, proof, ...it } of cases) {
    const opening = Opening.fromBytes(u8aConcat(littleEndian(choice), hex(blinding)));
    const charge = {
      scope: hex(it.scope),
      licensee: encodeAddress(hex(it.licensee)),
      version: accused,
    };
    assert.equal(denialWith(charge, opening, [BigInt(hex(k1)), BigInt(hex(k2))]), hex(proof));
    assert.notEqual(denial(charge, opening), denial(charge, opening));
    assert.throws(() => denial({ ...charge, version: choice }, opening), {
      reason: 'WouldConvict',
    });
  }
});

await test('rewards are those of the vectors', () => {
  const rows = read('rewards.csv').trim().split('\n').slice(1);
  assert(rows.length > 0);
  for (const row of rows) {
    const [bounty, guaranteed, ranks, informers, rank, ...paid] = row.split(',').map(BigInt);
    const schedule = { bounty: bounty!, guaranteed: guaranteed!, ranks: Number(ranks) };
    assert.deepEqual([b1(schedule, Number(rank)), b2(schedule, Number(informers))], paid, row);
  }
});

await test('a draw can be any version, and shows nothing but its evidence in a log', () => {
  const openings = Array.from({ length: 64 }, () => Opening.draw(3));
  assert.deepEqual(new Set(openings.map(({ version }) => version)), new Set([0, 1, 2]));
  const opening = openings[0]!;
  assert.equal(JSON.stringify(opening), JSON.stringify({ evidence: opening.evidence }));
  assert.doesNotMatch(inspect(opening), /version|blinding/);
});

await test('bad input gets an error that repeats no secret', () => {
  const campaign = { scope: hex('1'.repeat(32)), terms: { periods: 3, versions: 2 } };
  const mark = '2'.repeat(32);
  for (const typo of [mark.slice(1), `${mark}22`, `g${mark.slice(1)}`, '']) {
    assert.throws(() => token(campaign, typo, 0), { message: 'a mark must be 32 hex digits' });
  }
  assert.throws(() => token(campaign, mark, -1), /not a whole number/);
  assert.throws(() => periodPath(campaign, mark, 3), /has none at 3/);
  assert.throws(() => commitment(0, 0, token(campaign, mark, 0), '0x1234'), /32-byte account/);
  assert.throws(() => Manifest.fromMarks(campaign, [mark]), /2 marks, not 1/);
  assert.throws(() => Opening.draw(1), /cannot have 1 versions/);
  assert.throws(() => Opening.fromBytes(new Uint8Array(35)), /not an opening/);
  assert.throws(() => Opening.fromBytes(new Uint8Array(36)), /damaged/);
  assert.throws(() => Opening.fromBytes(new Uint8Array(36).fill(255)), /damaged/);
  assert.throws(() => b1({ bounty: 1n, guaranteed: 2n, ranks: 1 }, 1), /guaranteed/);
  assert.throws(() => b2({ bounty: 1n, guaranteed: 1n, ranks: 65 }, 1), /ranks/);
  assert.throws(() => b2({ bounty: 1n, guaranteed: 1n, ranks: 1 }, 0.5), /not a count/);
});
