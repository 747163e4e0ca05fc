<script setup lang="ts">
import type { Key } from '../case/keys'
import { useProblems } from './field'

/** The problems under a key that no field on screen shows. */
const props = defineProps<{ at: Key }>()
const problems = useProblems(() => props.at)
</script>

<template>
  <p v-for="problem in problems" :key="problem" class="problem" role="alert">{{ problem }}</p>
</template>
