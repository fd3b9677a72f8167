#include "telemetry.h"

#include "board.h"
#include "config.h"

enum { END = 0xC0, ESC = 0xDB, ESC_END = 0xDC, ESC_ESC = 0xDD };

static uint8_t frame[2 * PAYLOAD];

void telemetry_send(const uint8_t *payload)
{
    int length = 0;

    frame[length++] = END;
    for (int i = 0; i < PAYLOAD; i++) {
        uint8_t byte = payload[i];

        if (byte == END || byte == ESC) {
            frame[length++] = ESC;
            byte = byte == END ? ESC_END : ESC_ESC;
        }
        frame[length++] = byte;
    }
    uart_start(frame, length);
}
