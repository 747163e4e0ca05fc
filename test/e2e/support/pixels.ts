import type { Locator, Page } from '@playwright/test'

/** The shares of a PNG's pixels that are clearly of one hue, or dark, or light; and its size. */
export function sharesOf(page: Page, png: Buffer) {
  return page.evaluate(async (encoded) => {
    const bytes = Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0))
    const image = await createImageBitmap(new Blob([bytes]))
    const { width, height } = image
    const context = new OffscreenCanvas(width, height).getContext('2d') as OffscreenCanvasRenderingContext2D
    context.drawImage(image, 0, 0)
    const { data } = context.getImageData(0, 0, width, height)
    const shares = { red: 0, green: 0, blue: 0, dark: 0, light: 0 }
    const share = 1 / (width * height)
    for (let i = 0; i < data.length; i += 4) {
      const [red, green, blue] = [data[i], data[i + 1], data[i + 2]]
      if (red > Math.max(green, blue) + 20) shares.red += share
      if (green > Math.max(red, blue) + 20) shares.green += share
      if (blue > Math.max(red, green) + 20) shares.blue += share
      if (Math.max(red, green, blue) < 70) shares.dark += share
      if (Math.min(red, green, blue) > 235) shares.light += share
    }
    return { ...shares, width, height }
  }, png.toString('base64'))
}

/** The same of what is on screen. `inset` leaves out that share of each side, where legends and axes are. */
export async function colourShares(locator: Locator, inset = 0) {
  const box = await locator.boundingBox()
  if (!box) throw new Error('The element is not on screen.')
  const clip = {
    x: box.x + inset * box.width,
    y: box.y + inset * box.height,
    width: (1 - 2 * inset) * box.width,
    height: (1 - 2 * inset) * box.height,
  }
  return sharesOf(locator.page(), await locator.page().screenshot({ clip }))
}
