id: multipath_knife_edge
label: Knife Edge
category: '[Multipath]/Propagation'
flags: [python]

parameters:
- id: height
  label: Height over the line of sight (m)
  dtype: real
  default: '0'
- id: d1
  label: To the transmitter (m)
  dtype: real
  default: '1000'
- id: d2
  label: To the receiver (m)
  dtype: real
  default: '1000'
- id: frequency
  label: Carrier (Hz)
  dtype: real
  default: 1e9
- id: method
  label: Method
  dtype: string
  default: exact
  options: [exact, lee]
  option_labels: [Exact, Lee's approximation]
- id: sample_rate
  label: Sample rate (Hz)
  dtype: real
  default: samp_rate
  hide: part

inputs:
- domain: stream
  dtype: complex
- id: command
  domain: message
  optional: true

outputs:
- domain: stream
  dtype: complex

asserts:
- ${ d1 > 0 and d2 > 0 }
- ${ 1e6 <= frequency <= 1e12 }
- ${ method in ('exact', 'lee') }
- ${ sample_rate > 0 }

templates:
  imports: from gnuradio import multipath
  make: |-
    multipath.knife_edge(
        height=${height}, d1=${d1}, d2=${d2},
        frequency=${frequency}, method=${method}, sample_rate=${sample_rate})
  callbacks:
  - set_height(${height})
  - set_d1(${d1})
  - set_d2(${d2})
  - set_frequency(${frequency})

documentation: |-
  Applies the loss and phase of one knife edge, over those of free space. An edge that just touches the line of sight costs 6 dB. Lee's approximation has no phase.

  Height, distances and carrier follow sliders, and dictionaries on the command port, within 1 ms of stream.

file_format: 1
