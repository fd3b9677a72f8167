#ifndef TELEMETRY_H
#define TELEMETRY_H

#include <stdint.h>

/* Sends PAYLOAD bytes as one SLIP frame, in which an escaped byte takes two places. */
void telemetry_send(const uint8_t *payload);

#endif
