// A video or a recording that the browser decodes, and mediabunny takes out of its container.

import {
  ADTS,
  AudioSampleSink,
  BlobSource,
  Input,
  type InputAudioTrack,
  type InputVideoTrack,
  MATROSKA,
  MP4,
  MPEG_TS,
  OGG,
  QTFF,
  type VideoSample,
  VideoSampleSink,
  WEBM,
} from 'mediabunny';

import type { Frame } from './module.js';

/** None of these names further files, as a playlist would. */
const FORMATS = [MP4, QTFF, MATROSKA, WEBM, MPEG_TS, OGG, ADTS];

/** The same as the command's. */
const SEARCHED_TRACKS = 4;
const MAX_RATE = 60.5;
const MAX_GAP_SECONDS = 2;
const MAX_PIXELS = 8_192 * 4_320;
const MAX_SECONDS = 86_400;

/** No track is kept for more samples than this. */
const MAX_SAMPLES = 1 << 26;

/** The formats whose first plane is the brightness, in a byte for each pixel. */
const PLANAR = /^(I4(20|22|44)A?|NV12)$/;

export interface Film {
  hasPicture: boolean;
  /** The start of each sound track, as a WAV file. */
  sounds(seconds: number): AsyncGenerator<Uint8Array>;
  frames(seconds?: number): AsyncGenerator<Frame>;
  close(): void;
}

/** The tracks of `file` that this browser can decode, if it is in one of the formats. */
export async function open(file: Blob): Promise<Film | undefined> {
  const input = new Input({ source: new BlobSource(file), formats: FORMATS });
  if (!(await input.canRead())) return undefined;
  const picture = await input.getPrimaryVideoTrack();
  const tracks: InputAudioTrack[] = [];
  for (const track of (await input.getAudioTracks()).slice(0, SEARCHED_TRACKS)) {
    if (await track.canDecode()) tracks.push(track);
  }
  if (!picture && tracks.length === 0) return undefined;
  return {
    hasPicture: picture !== null,
    async *sounds(seconds) {
      for (const track of tracks) {
        // Sound that is damaged must not hide the picture.
        const wav = await soundOf(track, seconds).catch(() => undefined);
        if (wav) yield wav;
      }
    },
    async *frames(seconds = MAX_SECONDS) {
      if (picture) yield* framesOf(picture, seconds);
    },
    close: () => input.dispose(),
  };
}

async function soundOf(track: InputAudioTrack, seconds: number): Promise<Uint8Array | undefined> {
  const blocks: Int16Array<ArrayBuffer>[] = [];
  let [length, rate, channels] = [0, 0, 0];
  for await (const sample of new AudioSampleSink(track).samples()) {
    [rate, channels] = [sample.sampleRate, sample.numberOfChannels];
    const block = new Int16Array(sample.numberOfFrames * channels);
    sample.copyTo(block, { planeIndex: 0, format: 's16' });
    sample.close();
    blocks.push(block);
    length += block.length;
    if (length >= Math.min(seconds * rate * channels, MAX_SAMPLES)) break;
  }
  if (length === 0) return undefined;
  const words = (...numbers: number[]) => Uint32Array.from(numbers);
  const format = words(
    16,
    1 | (channels << 16),
    rate,
    2 * channels * rate,
    (2 * channels) | (16 << 16),
  );
  const head = ['RIFF', words(36 + 2 * length), 'WAVEfmt ', format, 'data', words(2 * length)];
  return new Uint8Array(await new Blob([...head, ...blocks]).arrayBuffer());
}

/** Frames are repeated or left out to keep a constant rate, and long gaps are closed. */
async function* framesOf(track: InputVideoTrack, seconds: number): AsyncGenerator<Frame> {
  if (!(await track.canDecode())) {
    throw new Error('this browser cannot decode the video; try another, or the argus command');
  }
  if ((await track.getCodedWidth()) * (await track.getCodedHeight()) > MAX_PIXELS) {
    throw new Error('the video is larger than 8K');
  }
  const own = (await track.computePacketStats(300)).averagePacketRate;
  const rate = own >= 1 && own < 1_000 ? own / Math.ceil(own / MAX_RATE) : 25;
  const duration = await track.computeDuration();
  const planes = new Planes();
  let [time, shown, last] = [0, 0, NaN];
  for await (const sample of new VideoSampleSink(track).samples()) {
    time += Math.max(0, Math.min(sample.timestamp - last || 0, MAX_GAP_SECONDS));
    last = sample.timestamp;
    const count = Math.round(time * rate) + 1 - shown;
    const plane = count > 0 ? await planes.lumaOf(sample) : undefined;
    const turns = sample.rotation / 90;
    sample.close();
    if (time > seconds) return;
    if (!plane) continue;
    shown += count;
    yield { ...plane, turns, rate, count, share: Math.min(1, time / duration) };
  }
}

/** Copies frames into one buffer, in turn. */
class Planes {
  private buffer = new Uint8Array();

  async lumaOf(sample: VideoSample): Promise<Pick<Frame, 'luma' | 'width' | 'height'>> {
    const { width, height } = sample.visibleRect;
    const options = PLANAR.test(sample.format ?? '') ? {} : ({ format: 'RGBX' } as const);
    const size = sample.allocationSize(options);
    if (this.buffer.length < size) this.buffer = new Uint8Array(size);
    const { buffer } = this;
    await sample.copyTo(buffer, options);
    if ('format' in options) {
      for (let at = 0; at < width * height; at++) {
        buffer[at] = (5 * buffer[4 * at]! + 9 * buffer[4 * at + 1]! + 2 * buffer[4 * at + 2]!) >> 4;
      }
    }
    return { luma: buffer.subarray(0, width * height), width, height };
  }
}
