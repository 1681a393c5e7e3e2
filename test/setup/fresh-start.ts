import { vi } from "vitest";

// Files share a process and its modules. Each still begins with no spies and a real clock.
vi.restoreAllMocks();
vi.useRealTimers();
