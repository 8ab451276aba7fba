;; Racket's names for features outside the subset. A program that uses one
;; without defining it is told which feature it is.

(%unsupported "`eval` or namespaces"
  eval eval-syntax expand load dynamic-require make-base-namespace
  current-namespace define-namespace-anchor namespace-anchor->namespace
  interaction-environment scheme-report-environment environment)

(%unsupported "classes"
  racket/class class class* interface mixin new send send* make-object instantiate
  object% super-new is-a? get-field set-field! define/public define/override)

(%unsupported "contracts"
  racket/contract racket/contract/base define/contract provide/contract contract
  contract-out struct/contract -> ->* ->i any/c or/c and/c listof)

(%unsupported "syntax-case or procedural macros"
  syntax/parse syntax/parse/define racket/syntax racket/stxparam
  syntax-case syntax quasisyntax unsyntax with-syntax syntax->datum datum->syntax
  syntax-e syntax-parse syntax-parser define-syntax-parser define-syntax-parse-rule
  define-simple-macro define-syntaxes begin-for-syntax define-for-syntax
  syntax-id-rules make-rename-transformer define-syntax-parameter
  syntax-parameterize define-match-expander define-macro defmacro
  raise-syntax-error)

(%unsupported "threads"
  racket/future racket/place racket/async-channel thread thread-wait thread-send
  thread-receive kill-thread current-thread sync sync/timeout make-semaphore
  semaphore-wait semaphore-post make-channel channel-get channel-put future touch
  place)

(%unsupported "regular expressions"
  regexp pregexp regexp? regexp-match regexp-match* regexp-match? regexp-replace
  regexp-replace* regexp-split regexp-quote regexp-match-positions)

(%unsupported "byte strings"
  bytes bytes? make-bytes bytes-ref bytes-set! bytes-length bytes-append
  string->bytes/utf-8 bytes->string/utf-8 read-bytes write-bytes read-byte
  write-byte bytevector make-bytevector bytevector-u8-ref)

(%unsupported "paths, directories, processes or networking"
  racket/path racket/system racket/tcp build-path string->path path->string path?
  current-directory directory-list directory-exists? make-directory copy-file
  file-size make-temporary-file tcp-connect tcp-listen system subprocess)

(%unsupported "continuation marks"
  with-continuation-mark continuation-mark-set->list continuation-mark-set-first
  call-with-immediate-continuation-mark call-with-continuation-barrier)

(%unsupported "structure properties or generic interfaces"
  racket/generic define-generics make-struct-type make-struct-type-property
  prop:procedure prop:custom-write gen:custom-write gen:equal+hash)

(%unsupported "units"
  racket/unit unit define-unit define-signature invoke-unit compound-unit)

(%unsupported "complex numbers"
  make-rectangular make-polar angle)
