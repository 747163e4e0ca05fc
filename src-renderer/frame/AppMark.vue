<script setup lang="ts">
defineProps<{ size: number }>()
</script>

<template>
  <svg
    :width="size"
    :height="size"
    viewBox="0 0 24 24"
    role="img"
    aria-label="Echoform"
    fill="none"
    stroke-width="2"
    stroke-linecap="round"
  >
    <circle cx="17" cy="12" r="3.5" fill="currentColor" />
    <path d="M12 6.5a7.5 7.5 0 0 0 0 11" stroke="currentColor" />
    <path d="M9 3.5a11.7 11.7 0 0 0 0 17" stroke="currentColor" opacity="0.6" />
    <path d="M3.2 4a16 16 0 0 0 0 16" stroke="currentColor" opacity="0.3" />
  </svg>
</template>

<style scoped>
svg {
  flex: none;
  color: var(--accent);
}
</style>
