import * as wavefile from 'wavefile'
import { InputError } from '../../errors'
import type { Samples } from './csv'

// Node loads the package's CommonJS build, which has only a default export; bundlers load the other, which has none.
const { WaveFile }: typeof wavefile = Reflect.get(wavefile, 'default') ?? wavefile

/** Full scale is 1. */
export function readWav(bytes: Uint8Array, file: string): Samples {
  const wav = new WaveFile()
  let channels: Float64Array[]
  try {
    wav.fromBuffer(bytes)
    if (['4', '8a', '8m'].includes(wav.bitDepth)) wav.toBitDepth('16')
    channels = [wav.getSamples(false, Float64Array)].flat()
  } catch (error) {
    throw new InputError(`this WAV file cannot be read (${(error as Error).message}); save it as PCM`, { file })
  }
  const { sampleRate, bitsPerSample, subformat } = wav.fmt as Record<string, number> & { subformat: number[] }
  const { chunkSize, samples } = wav.data as { chunkSize: number; samples: Uint8Array }
  // A recorder that streams leaves the size at its largest value.
  if (samples.length < chunkSize && chunkSize < 0x7ffff000) throw new InputError('this WAV file is cut short', { file })
  if (!sampleRate || !channels.length) throw new InputError('this WAV file has no sample rate or no channel', { file })
  if (channels.some((channel) => channel.some((value, index) => !Object.is(value, channels[0][index])))) {
    throw new InputError(`this WAV file has ${channels.length} different channels; save the one to use as mono`, {
      file,
    })
  }
  const fullScale = ['32f', '64'].includes(wav.bitDepth) ? 1 : 2 ** (bitsPerSample - 1)
  // wavefile takes the 32-bit floats of an extensible header for integers.
  const floatsAsIntegers = wav.bitDepth === '32' && subformat[0] === 3
  const values = floatsAsIntegers
    ? Array.from(new Float32Array(Int32Array.from(channels[0]).buffer))
    : Array.from(channels[0], (value) => value / fullScale - (bitsPerSample === 8 ? 1 : 0))
  return { values, times: values.map((_, index) => index / sampleRate) }
}

/** Mono, in 32-bit floats. */
export function encodeWav(samples: Float32Array, sampleRate: number, comment: string): Uint8Array {
  const wav = new WaveFile()
  wav.fromScratch(1, sampleRate, '32f', samples)
  wav.setTag('ICMT', comment)
  return wav.toBuffer()
}
