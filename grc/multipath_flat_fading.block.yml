id: multipath_flat_fading
label: Flat Fading
category: '[Multipath]/Fading'
flags: [python]

parameters:
- id: sample_rate
  label: Sample rate (Hz)
  dtype: real
  default: samp_rate
- id: motion
  label: Set the fading by
  dtype: enum
  default: doppler
  options: [doppler, speed]
  option_labels: [Doppler, Speed]
  hide: part
- id: doppler
  label: Doppler (Hz)
  dtype: real
  default: '0'
  hide: ${ 'none' if motion == 'doppler' else 'all' }
- id: speed
  label: Speed (m/s)
  dtype: real
  default: '30'
  hide: ${ 'none' if motion == 'speed' else 'all' }
- id: carrier_frequency
  label: Carrier (Hz)
  dtype: real
  default: 2e9
  hide: ${ 'none' if motion == 'speed' or shadowing_db else 'all' }
- id: seed
  label: Seed
  dtype: raw
  default: None
  hide: ${ 'part' if seed is None else 'none' }
- id: generator
  label: Generator
  dtype: enum
  default: young
  options: [young, smith, sparse, clarke, pop-beaulieu, xiao, block]
  option_labels: [Young, Smith, Sparse, Clarke, Pop-Beaulieu, Xiao, Block]
- id: spectrum
  label: Doppler spectrum
  category: Fading
  dtype: enum
  default: own
  options: [own, classical, flat, gaussian, gaus1, gaus2]
  option_labels: [Default, Classical, Flat, Gaussian, COST 207 GAUS1, COST 207 GAUS2]
  hide: ${ 'part' if generator in ('young', 'smith') else 'all' }
- id: sinusoids
  label: Sinusoids
  category: Fading
  dtype: int
  default: '100'
  hide: ${ 'part' if generator in ('clarke', 'pop-beaulieu', 'xiao') else 'all' }
- id: block_length
  label: Block length (samples)
  category: Fading
  dtype: int
  default: '1000'
  hide: ${ 'part' if generator == 'block' else 'all' }
- id: broaden
  label: Broaden
  category: Fading
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: ${ 'part' if generator == 'sparse' else 'all' }
- id: k_factor
  label: Rice factor K (ratio)
  category: Fading
  dtype: raw
  default: None
  hide: ${ 'part' if k_factor is None else 'none' }
- id: los_angle
  label: Line of sight (degrees)
  category: Fading
  dtype: raw
  default: None
  hide: ${ 'part' if k_factor else 'all' }
- id: shadowing_db
  label: Shadowing (dB)
  category: Fading
  dtype: real
  default: '0'
  hide: part
- id: shadowing_distance
  label: Its distance (m)
  category: Fading
  dtype: real
  default: '50'
  hide: ${ 'part' if shadowing_db else 'all' }
- id: gain_db
  label: Gain (dB)
  dtype: real
  default: '0'
  hide: ${ 'none' if gain_db else 'part' }
- id: snr_db
  label: SNR (dB)
  dtype: raw
  default: None
- id: signal_power
  label: Signal power (linear)
  dtype: real
  default: '1.0'
  hide: ${ 'part' if snr_db is not None else 'all' }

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
- ${ sample_rate > 0 }
- ${ motion != 'doppler' or 0 <= doppler <= sample_rate / 4 }
- ${ motion != 'speed' or 0 <= speed * carrier_frequency / 299792458 <= sample_rate / 4 }
- ${ seed is None or seed >= 0 }
- ${ k_factor is None or k_factor >= 0 }
- ${ 0 <= shadowing_db <= 20 }
- ${ 1 <= sinusoids <= 10000 }
- ${ block_length >= 1 }
- ${ generator != 'smith' or spectrum not in ('gaus1', 'gaus2') }
- ${ signal_power >= 0 }

templates:
  imports: from gnuradio import multipath
  make: |-
    multipath.flat_fading(
        sample_rate=${sample_rate}, ${motion}=${speed if motion == 'speed' else doppler}, seed=${seed},
    % if motion == 'speed' or str(shadowing_db) != '0':
        carrier_frequency=${carrier_frequency},
        shadowing_db=${shadowing_db}, shadowing_distance=${shadowing_distance},
    % endif
        generator="${generator}", k_factor=${k_factor}, los_angle=${los_angle}, gain_db=${gain_db},
    % if generator in ('young', 'smith') and spectrum != 'own':
        spectrum="${spectrum}",
    % elif generator in ('clarke', 'pop-beaulieu', 'xiao'):
        sinusoids=${sinusoids},
    % elif generator == 'block':
        block_length=${block_length},
    % elif generator == 'sparse':
        broaden=${broaden},
    % endif
        snr_db=${snr_db}, signal_power=${signal_power})
  callbacks:
  - set_${motion}(${speed if motion == 'speed' else doppler})
  - set_gain_db(${gain_db})
  - set_k_factor(${k_factor})
  - set_snr_db(${snr_db})
  - set_signal_power(${signal_power})

documentation: |-
  Multiplies its input by one Rayleigh or Rician gain of unit mean power, with no latency. A Doppler of 0 holds one random gain. An SNR of None adds no noise.

  Young suits most uses. Sparse has a flat spectrum; Broaden gives it the classical crossing rate. Clarke, Pop-Beaulieu and Xiao add up sinusoids. Block holds independent gains.

  Doppler, Gain, K and SNR follow sliders, and dictionaries on the command port.

file_format: 1
