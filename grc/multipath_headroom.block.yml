id: multipath_headroom
label: Headroom
category: '[Multipath]/Radio'
flags: [python]

parameters:
- id: headroom_db
  label: Headroom (dB)
  dtype: real
  default: '12.0'
- id: ports
  label: Antennas
  dtype: int
  default: '1'
  hide: part
- id: warn
  label: Log clipping
  dtype: bool
  default: 'True'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: part

inputs:
- domain: stream
  dtype: complex
  multiplicity: ${ports}

outputs:
- domain: stream
  dtype: complex
  multiplicity: ${ports}

asserts:
- ${-200 <= headroom_db <= 200}
- ${1 <= ports <= 64}

templates:
  imports: from gnuradio import multipath
  make: multipath.headroom(headroom_db=${headroom_db}, ports=${ports}, warn=${warn})
  callbacks:
  - set_headroom_db(${headroom_db})

documentation: |-
  Goes between a channel and a transmitter. A radio saturates silently where I or Q passes ±1, and fading lifts a signal's peaks by 10 dB and more.

  This block lowers the level by the headroom, limits I and Q each to ±1, turns NaN into 0, and counts the samples that it limited. Tags stay where they are.

  A Function Probe can show clipped, samples or peak.

file_format: 1
