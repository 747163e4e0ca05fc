<script setup lang="ts">
import { FilePlus2, FolderOpen, FolderSearch } from 'lucide-vue-next'
import { NSpin } from 'naive-ui'
import { computed } from 'vue'
import { perform } from '../commands'
import { fileName, fileStem } from '../format'
import { open } from '../opening'
import { recent } from '../saving'
import { useModel } from '../stores/model'
import ExampleSketch from './sketches/ExampleSketch.vue'

const ACTIONS = [
  { command: 'open', icon: FolderOpen, title: 'Open a shape, mesh or case', text: 'STL, STEP, OBJ, Gmsh and more' },
  { command: 'new', icon: FilePlus2, title: 'New case', text: 'A built-in body: no mesher needed' },
  { command: 'open-results', icon: FolderSearch, title: 'Open results', text: 'The folder of an earlier run' },
] as const

/** Examples that finish within seconds. */
const FIRST = ['sphere', 'disc', 'gmsh-disc', 'shelled-disc']

const model = useModel()
const shelves = computed(() => {
  const all = model.catalogue?.examples ?? []
  const first = FIRST.flatMap((name) => all.filter(({ file }) => fileStem(file) === name))
  const rest = all.filter((example) => !first.includes(example))
  return [
    { title: 'Start here', text: 'Open an example, then press Run.', examples: first },
    {
      title: 'Scattering and target strength',
      text: 'Some of these take minutes.',
      examples: rest.filter((example) => example.case.incident),
    },
    { title: 'Sources, ducts and rooms', text: '', examples: rest.filter((example) => !example.case.incident) },
  ]
})
</script>

<template>
  <div class="side-page">
    <aside class="stack">
      <h1>Echoform</h1>
      <p class="muted lead">Acoustic scattering in the time domain, on curved meshes.</p>
      <button
        v-for="{ command, icon, title, text } in ACTIONS"
        :key="command"
        class="plain row tile action"
        @click="perform(command)"
      >
        <component :is="icon" :size="20" :stroke-width="1.7" />
        <span
          ><b>{{ title }}</b
          ><span class="hint">{{ text }}</span></span
        >
      </button>
      <p class="hint">You can also drop a file or folder on this window.</p>
      <template v-if="recent.length">
        <h3>Recent</h3>
        <ul aria-label="Recent">
          <li v-for="path in recent" :key="path">
            <button class="plain recent" :title="path" @click="open(path)">
              <b class="clipped">{{ fileName(path) }}</b>
              <span class="hint clipped">{{ path.slice(0, -fileName(path).length - 1) }}</span>
            </button>
          </li>
        </ul>
      </template>
    </aside>
    <section class="grow gallery">
      <div v-if="!model.catalogue" class="empty"><NSpin size="small" /></div>
      <template v-for="{ title, text, examples } in shelves" v-else :key="title">
        <h2>
          {{ title }} <span class="muted">{{ text }}</span>
        </h2>
        <ul :aria-label="title">
          <li v-for="example in examples" :key="example.file">
            <button class="plain tile example" :title="example.case.description" @click="open(example.file)">
              <ExampleSketch :example="example.case" :materials="model.catalogue?.materials ?? []" />
              <b>{{ example.case.title ?? fileStem(example.file) }}</b>
              <span class="hint description">{{ example.case.description }}</span>
            </button>
          </li>
        </ul>
      </template>
    </section>
  </div>
</template>

<style scoped>
.side-page > aside {
  width: 320px;
  padding: 22px;
}
h1 {
  font-size: 24px;
  font-weight: 650;
  letter-spacing: -0.02em;
  line-height: 1.1;
}
.lead {
  margin-bottom: 10px;
}
b {
  display: block;
  font-weight: 600;
}
button.plain.tile {
  border: 1px solid var(--line);
  border-radius: 8px;
  background: var(--surface);
}
button.plain.tile:hover {
  border-color: var(--accent);
}
button.plain.action {
  gap: 12px;
  padding: 9px 12px;
}
.action svg {
  color: var(--accent);
}
button.plain.recent {
  display: grid;
  width: calc(100% + 16px);
  margin: 0 -8px;
  padding: 3px 8px;
  border-radius: 5px;
}
button.plain.recent:hover {
  background: var(--accent-soft);
}
.recent b {
  font-weight: 500;
}
.gallery {
  padding: 22px 24px;
  overflow-y: auto;
}
.gallery ul {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(clamp(205px, 15vw, 290px), 1fr));
  gap: 14px;
  margin: 10px 0 24px;
}
h2 span {
  margin-left: 8px;
  font-size: 13px;
  font-weight: 400;
}
.example {
  display: flex;
  flex-direction: column;
  width: 100%;
  height: 100%;
  overflow: hidden;
}
.example b {
  margin: 9px 12px 2px;
  line-height: 1.3;
}
.description {
  display: -webkit-box;
  margin: 0 12px 11px;
  overflow: hidden;
  user-select: none;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 3;
}
</style>
