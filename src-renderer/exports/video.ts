import { nextTick, watch } from 'vue'
import { useMessages } from '../stores/messages'
import { useResults } from '../stores/results'
import { useStage } from '../stores/stage'
import { exportFile } from './files'
import { pictureLook } from './look'
import { saveBytes } from './pictures'
import type { ShownView } from './shown'

/** A playback lasts about this long, within these rates. */
const PACE = { seconds: 6, slowest: 5, fastest: 30 }
const RECORDING = 'Recording the playback'

/** Resolves once the view has drawn the snapshot. Fails if the user turns to something else meanwhile. */
async function bringUp(index: number, folder: string | undefined): Promise<void> {
  const results = useResults()
  const stage = useStage()
  const left = (): boolean => results.folder !== folder || stage.showing !== 'snapshot' || results.snapshot !== index
  if (results.folder !== folder || !(await results.showSnapshot(index)))
    throw new Error('A snapshot could not be shown.')
  const settled = (): boolean => left() || stage.shownVersion >= stage.fieldVersion
  await nextTick()
  if (!settled()) await new Promise((resolve) => watch(settled, resolve, { once: true }))
  if (left()) throw new Error('The view was changed while it was being recorded.')
}

async function record(view: ShownView): Promise<Uint8Array> {
  const { BufferTarget, CanvasSource, getFirstEncodableVideoCodec, Mp4OutputFormat, Output, QUALITY_VERY_HIGH } =
    await import('./mp4')
  const { folder, snapshots } = useResults()
  // The codecs work on pairs of pixels.
  const [width, height] = [pictureLook.value.width, pictureLook.value.height].map((pixels) => pixels - (pixels % 2))
  const codec = await getFirstEncodableVideoCodec(['avc', 'vp9'], { width, height })
  if (!codec) throw new Error(`This computer cannot encode a video of ${width} by ${height} pixels.`)

  const frameRate = Math.max(PACE.slowest, Math.min(PACE.fastest, Math.round(snapshots.length / PACE.seconds)))
  const canvas = new OffscreenCanvas(width, height)
  const output = new Output({ format: new Mp4OutputFormat(), target: new BufferTarget() })
  const source = new CanvasSource(canvas, { codec, bitrate: QUALITY_VERY_HIGH })
  output.addVideoTrack(source, { frameRate })
  await output.start()
  try {
    await view.posed({ ...pictureLook.value, width, height }, async (take) => {
      for (let index = 0; index < snapshots.length; index++) {
        useMessages().tell('info', RECORDING, `Snapshot ${index + 1} of ${snapshots.length}`)
        await bringUp(index, folder)
        canvas.getContext('2d')?.drawImage(await take(), 0, 0)
        await source.add(index / frameRate, 1 / frameRate)
      }
    })
    await output.finalize()
  } catch (error) {
    await output.cancel()
    throw error
  } finally {
    useMessages().retract(RECORDING)
  }
  return new Uint8Array(output.target.buffer as ArrayBuffer)
}

export function exportVideo(view: ShownView): Promise<void> {
  return exportFile('mp4', 'playback', async (file) => {
    const results = useResults()
    const shown = results.snapshot
    await saveBytes(file, await record(view))
    await results.showSnapshot(shown)
  })
}
