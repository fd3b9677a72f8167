/* Any count above 0 switches this on, so the 1 that dspcheck picks is no length of anything. */
#if PORT_COUNT > 0
static int ports[PORT_COUNT], names[2];

void second_port(void) { ports[1] = 0; }
void third_name(void) { names[2] = 0; } // want `past the end of names.*-DPORT_COUNT`
#endif
