id: multipath_tdl_channel
label: Multipath Channel
category: '[Multipath]/Channels'
flags: [python]

parameters:
- id: source
  label: Paths from
  dtype: enum
  default: standard
  options: [standard, file, custom]
  option_labels: [A standard, A CSV or JSON file, A Profile or a trace]
  hide: part
- id: profile
  label: Profile
  dtype: string
  default: EVA
  options: [AWGN, flat, EPA, EVA, ETU, TDL-A, TDL-B, TDL-C, TDL-D, TDL-E, TDLA30, TDLB100, TDLC300,
    TDLC60, TDLD30, ITU-PedA, ITU-PedB, ITU-VehA, ITU-VehB, COST207-RA4, COST207-RA6, COST207-TU6,
    COST207-TU6alt, COST207-TU12, COST207-TU12alt, COST207-HT6, COST207-HT6alt, COST207-HT12, COST207-HT12alt,
    GSM-RA4-2, GSM-RA6-1, GSM-TU6-2, GSM-TU6-1, GSM-TU12-2, GSM-TU12-1, GSM-HT6-2, GSM-HT6-1, GSM-HT12-2,
    GSM-HT12-1]
  hide: ${ 'none' if source == 'standard' else 'all' }
- id: delay_spread
  label: Delay spread (s)
  dtype: real
  default: 300e-9
  hide: ${ 'none' if source == 'standard' and str(profile).upper() in ('TDL-A', 'TDL-B', 'TDL-C',
    'TDL-D', 'TDL-E') else 'all' }
- id: profile_file
  label: Profile file
  dtype: file_open
  default: ''
  hide: ${ 'none' if source == 'file' else 'all' }
- id: custom
  label: Profile object
  dtype: raw
  default: None
  hide: ${ 'none' if source == 'custom' else 'all' }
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
  category: Fading
  dtype: enum
  default: young
  options: [young, smith, sparse, clarke, pop-beaulieu, xiao, block]
  option_labels: [Young, Smith, Sparse, Clarke, Pop-Beaulieu, Xiao, Block]
  hide: part
- id: spectrum
  label: Doppler spectrum
  category: Fading
  dtype: enum
  default: own
  options: [own, classical, flat, gaussian, gaus1, gaus2]
  option_labels: [The profile's own, Classical, Flat, Gaussian, COST 207 GAUS1, COST 207 GAUS2]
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
  hide: part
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
- id: scenario
  label: Scenario (name or file)
  dtype: string
  default: ''
  options: ['', HST, HST-1, HST-3, HST-1-500a, HST-3-500a, HST-1-500b, HST-3-500b, MOVING-1, MOVING-2,
    MOVING-UMTS, BIRTH-DEATH]
  option_labels: [None, HST, HST-1, HST-3, HST-1-500a, HST-3-500a, HST-1-500b, HST-3-500b, MOVING-1,
    MOVING-2, MOVING-UMTS, BIRTH-DEATH]
  hide: ${ 'none' if scenario else 'part' }
- id: n_tx
  label: Transmit antennas
  category: Antennas
  dtype: int
  default: '1'
  hide: part
- id: n_rx
  label: Receive antennas
  category: Antennas
  dtype: int
  default: '1'
  hide: part
- id: correlation
  label: Correlation
  category: Antennas
  dtype: raw
  default: '''low'''
  options: ['''low''', '''medium''', '''medium-a''', '''high''']
  option_labels: [Low, Medium, Medium-A, High]
  hide: ${ 'none' if n_tx * n_rx > 1 else 'all' }
- id: link
  label: Link
  category: Antennas
  dtype: enum
  default: downlink
  options: [downlink, uplink]
  option_labels: [Downlink, Uplink]
  hide: ${ 'part' if n_tx * n_rx > 1 else 'all' }
- id: los_matrix
  label: Line-of-sight matrix
  category: Antennas
  dtype: raw
  default: None
  hide: ${ 'part' if n_tx * n_rx > 1 else 'all' }
- id: interpolation
  label: Tap placement
  category: Delay line
  dtype: enum
  default: sinc
  options: [sinc, nearest, floor, ceil, split]
  option_labels: [Sinc, Nearest, Floor, Ceiling, Split]
  hide: part
- id: bandwidth
  label: Exact band (share of the rate)
  category: Delay line
  dtype: real
  default: '0.8'
  hide: ${ 'part' if interpolation == 'sinc' else 'all' }
- id: normalize
  label: Normalise the power
  category: Delay line
  dtype: bool
  default: 'True'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: part
- id: bulk_delay
  label: Bulk delay (s)
  category: Delay line
  dtype: real
  default: '0'
  hide: part
- id: frequency_offset
  label: Frequency offset (Hz)
  category: Radio
  dtype: real
  default: '0'
  hide: part
- id: transition
  label: Time for a change (s)
  category: Radio
  dtype: real
  default: 1e-3
  hide: part
- id: follow_rx_time
  label: Follow rx_time
  category: Radio
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: part
- id: bursts
  label: Heed burst tags
  category: Radio
  dtype: bool
  default: 'True'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: part
- id: length_tag
  label: Length tag
  category: Radio
  dtype: string
  default: ''
  hide: part
- id: burst_tail
  label: Keep echoes after a burst
  category: Radio
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: part
- id: bins
  label: Response output (bins)
  category: Truth
  dtype: int
  default: '0'
  hide: part
- id: centered
  label: Bins in rising order
  category: Truth
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: ${ 'part' if bins else 'all' }
- id: paths
  label: Gains output (paths)
  category: Truth
  dtype: int
  default: '0'
  hide: part
- id: interval
  label: Interval (samples)
  category: Truth
  dtype: raw
  default: '1024'
  hide: ${ 'part' if bins or paths else 'all' }
- id: first
  label: First vector at (samples)
  category: Truth
  dtype: int
  default: '0'
  hide: ${ 'part' if bins or paths else 'all' }

inputs:
- domain: stream
  dtype: complex
  multiplicity: ${ n_tx }
- id: command
  domain: message
  optional: true

outputs:
- domain: stream
  dtype: complex
  multiplicity: ${ n_rx }
- label: response
  domain: stream
  dtype: complex
  vlen: ${ max(bins, 1) * n_rx * n_tx }
  optional: true
  hide: ${ not (bins or paths) }
- label: gains
  domain: stream
  dtype: complex
  vlen: ${ max(paths, 1) * n_rx * n_tx }
  optional: true
  hide: ${ not paths }

asserts:
- ${ source != 'standard' or multipath.profile(profile, delay_spread if profile.upper() in ('TDL-A',
  'TDL-B', 'TDL-C', 'TDL-D', 'TDL-E') else None) is not None }
- ${ source != 'file' or len(profile_file) > 0 }
- ${ source != 'custom' or custom is not None }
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
- ${ 1 <= n_tx <= 8 }
- ${ 1 <= n_rx <= 64 }
- ${ len(multipath.mimo.correlation_matrix(n_tx, n_rx, correlation, link)) > 0 }
- ${ 0.1 <= bandwidth <= 0.95 }
- ${ 0 <= bulk_delay <= 0.5 }
- ${ abs(frequency_offset) <= sample_rate / 2 }
- ${ 0 <= transition <= 10 }
- ${ bins >= 0 and 0 <= paths <= 1024 }

templates:
  imports: from gnuradio import multipath
  make: |-
    multipath.${'observed_channel' if bins() or paths() else 'tdl_channel'}(
    % if source == 'standard':
        ${profile},
        delay_spread=${delay_spread} if ${profile}.upper() in ('TDL-A', 'TDL-B', 'TDL-C', 'TDL-D', 'TDL-E') else None,
    % else:
        ${profile_file if source == 'file' else custom},
    % endif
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
        snr_db=${snr_db}, signal_power=${signal_power}, n_tx=${n_tx}, n_rx=${n_rx},
    % if n_tx() * n_rx() > 1:
        correlation=${correlation}, link="${link}", los_matrix=${los_matrix},
    % endif
    % if bins() or paths():
        bins=max(${bins}, 1), centered=${centered}, paths=${paths}, interval=${interval}, first=${first},
    % endif
        interpolation="${interpolation}", bandwidth=${bandwidth}, normalize=${normalize},
        bulk_delay=${bulk_delay}, frequency_offset=${frequency_offset}, transition=${transition},
        follow_rx_time=${follow_rx_time}, bursts=${bursts},
        length_tag=${length_tag}, burst_tail=${burst_tail})
    % if scenario():
    multipath.scenarios.play(self.${id}, ${scenario})
    % endif
  callbacks:
  - |-
    % if source == 'standard':
    set_profile(${profile},
        delay_spread=${delay_spread} if ${profile}.upper() in ('TDL-A', 'TDL-B', 'TDL-C', 'TDL-D', 'TDL-E') else None)
    % else:
    set_profile(${profile_file if source == 'file' else custom})
    % endif
  - set_${motion}(${speed if motion == 'speed' else doppler})
  - set_gain_db(${gain_db})
  - set_k_factor(${k_factor})
  - set_snr_db(${snr_db})
  - set_signal_power(${signal_power})
  - set_frequency_offset(${frequency_offset})

documentation: |-
  A fading channel: a tapped delay line whose paths lie at their exact delays. Each sample in gives one out at once; signal and tags come 11 samples later at the default band.

  A Doppler of 0 holds one random gain per path. For no fading, choose AWGN. A Seed of None draws a fresh one. An SNR of None adds no noise; otherwise the noise is fixed at Signal power over the SNR, so fades and Gain lower the SNR. K and the line of sight belong to the earliest path; None keeps the profile's own.

  Profile, Doppler, speed, Gain, SNR, K and the frequency offset follow sliders without a click. The command port takes a dictionary of them, such as {"snr_db": 10, "time": 2.5}; so does a stream tag named channel.

  The Truth tab adds outputs of the true frequency response and path gains, for plots and ideal receivers. Put a Headroom block between this and a transmitter.

file_format: 1
