/** The scene with its overlay, as PNG. Call it in the task that drew `scene`, while its pixels last. */
export async function composePng(scene: HTMLCanvasElement, overlay?: SVGElement | null): Promise<Uint8Array> {
  const canvas = Object.assign(document.createElement('canvas'), { width: scene.width, height: scene.height })
  const context = canvas.getContext('2d') as CanvasRenderingContext2D
  context.drawImage(scene, 0, 0)
  if (overlay) {
    const image = new Image()
    image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(overlay))}`
    await image.decode()
    context.drawImage(image, 0, 0, canvas.width, canvas.height)
  }
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, 'image/png'))
  if (!blob) throw new Error('The view is too large to save as an image.')
  return new Uint8Array(await blob.arrayBuffer())
}
