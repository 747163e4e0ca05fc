import { z } from 'zod'

// The content policy forbids compiling code, which zod would try. This must run before any schema is made.
z.config({ jitless: true })
