import { buildApp } from '../../../scripts/build-app'
import { electronForTests } from '../../../scripts/electron-binary'
import { ensureDisplay } from './display'

export default async function setup() {
  console.log(`Testing on ${electronForTests().description}.`)
  buildApp()
  return ensureDisplay()
}
