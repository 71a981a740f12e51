#!/bin/sh
# Makes the files in this folder with FFmpeg. Each is a 440 Hz tone of amplitude 0.5, one second long unless it says so.
set -e
cd "$(dirname "$0")"

# tone SAMPLE_RATE SECONDS OUTPUT_OPTIONS... FILE
tone() {
  source="aevalsrc=0.5*sin(2*PI*440*t):s=$1:d=$2"
  shift 2
  ffmpeg -v error -y -f lavfi -i "$source" "$@"
}
picture='color=s=16x16:r=2:d=1'

tone 44100 1 -ac 2 -b:a 48k tone.mp3
tone 22050 1 -b:a 32k -write_xing 0 headerless.mp3
tone 44100 1 -aac_pns 0 -b:a 96k tone.m4a
tone 32000 1 -b:a 48k tone.aac
tone 96000 0.25 -sample_fmt s16 tone.flac
tone 44100 1 -c:a libvorbis tone.ogg
tone 48000 1 -b:a 32k tone.opus
tone 48000 1 -b:a 32k tone.webm
# Its second half comes half a second late.
tone 48000 1 -af 'asetpts=PTS+gte(T\,0.5)*0.5/TB' -b:a 32k gap.webm
tone 44100 1 -f lavfi -i "$picture" -b:a 48k video.mp4
# Its index comes first, as in a file that is made to play while it downloads.
tone 44100 2 -aac_pns 0 -b:a 96k -movflags +faststart long.m4a
tone 8000 2 -sample_fmt s16 -frame_size 256 long.flac
# Longer than one of the parts in which a file is read backwards.
tone 48000 3.2 -b:a 32k long.webm
tone 44100 3.2 -c:a flac -sample_fmt s16 -compression_level 12 long.mkv
tone 11025 0.25 tone.aiff
tone 8000 0.25 -c:a pcm_s16le -f aiff little.aifc
tone 8000 0.25 -c:a pcm_f32be -f aiff float.aifc
tone 8000 0.25 -c:a pcm_s24le tone.caf
tone 8000 0.25 -c:a pcm_f32be float.caf
tone 8000 0.1 -c:a alac alac.m4a
tone 8000 0.1 -c:a alac alac.caf
tone 8000 0.1 -c:a adpcm_ms adpcm.wav
tone 8000 0.1 -c:a adpcm_ima_qt -f aiff adpcm.aifc
tone 8000 0.1 -c:a wmav2 -b:a 24k tone.wma
ffmpeg -v error -y -f lavfi -i "$picture" silent.mp4
