<script setup lang="ts">
import { darkTheme, NConfigProvider } from 'naive-ui'
import { onMounted, ref, watchEffect } from 'vue'
import { claimUndoKeys, keepMenuInStep, perform } from './commands'
import AboutDialog from './frame/AboutDialog.vue'
import DropVeil from './frame/DropVeil.vue'
import MessageLayer from './frame/MessageLayer.vue'
import PictureDialog from './frame/PictureDialog.vue'
import SurfaceDialog from './frame/SurfaceDialog.vue'
import TopBar from './frame/TopBar.vue'
import { errandHost } from './links/host'
import { onShellEvent, shell } from './links/shell'
import { offerRecovery, open } from './opening'
import ModelPage from './pages/ModelPage.vue'
import RunsPage from './pages/RunsPage.vue'
import StartPage from './pages/StartPage.vue'
import SweepPage from './pages/SweepPage.vue'
import VerificationPage from './pages/VerificationPage.vue'
import { guardWork, recent } from './saving'
import { useDocument } from './stores/document'
import { useLayout } from './stores/layout'
import { useMessages } from './stores/messages'
import { useModel } from './stores/model'
import { useRun } from './stores/run'
import { componentTheme, dark, palette } from './theme'
import { catchUpWithFiles } from './watching'

const document = useDocument()
const layout = useLayout()
const messages = useMessages()
const model = useModel()
const run = useRun()
const version = ref('')

watchEffect(() => {
  const { style } = window.document.documentElement
  for (const [name, colour] of Object.entries(palette())) style.setProperty(`--${name}`, colour)
  style.colorScheme = dark.value ? 'dark' : 'light'
})
watchEffect(() => {
  window.document.title = document.draft ? `${document.dirty ? '• ' : ''}${document.name} – Echoform` : 'Echoform'
})

onShellEvent((event) => {
  if (event.type === 'command') void perform(event.command)
  if (event.type === 'open') void messages.answered().then(() => open(event.path))
})
keepMenuInStep()
window.addEventListener('keydown', claimUndoKeys)
window.addEventListener('focus', catchUpWithFiles)

onMounted(async () => {
  void messages.attempt(
    'Cannot read the examples',
    async () => (model.catalogue = await errandHost.call('catalogue', {})),
  )
  const start = await shell('start', {})
  recent.value = start.recent
  run.cores = start.cores
  version.value = start.version
  if (start.recovered) await offerRecovery(start.recovered)
  guardWork()
  await open(start.opening)
})
</script>

<template>
  <NConfigProvider class="app" :theme="dark ? darkTheme : null" :theme-overrides="componentTheme()">
    <TopBar />
    <main>
      <!-- The model page stays alive, so that the camera and the view's settings survive a look elsewhere. -->
      <ModelPage v-if="document.draft" v-show="layout.page === 'model'" :draft="document.draft" />
      <StartPage v-if="layout.page === 'start'" />
      <SweepPage v-if="document.draft && layout.page === 'sweep'" :draft="document.draft" />
      <RunsPage v-if="document.draft && layout.page === 'runs'" />
      <VerificationPage v-if="layout.page === 'verification'" />
    </main>
    <MessageLayer />
    <AboutDialog :version />
    <PictureDialog />
    <DropVeil />
    <SurfaceDialog />
  </NConfigProvider>
</template>

<style scoped>
.app {
  display: flex;
  flex-direction: column;
  height: 100%;
}
main {
  flex: 1;
  min-height: 0;
}
</style>
