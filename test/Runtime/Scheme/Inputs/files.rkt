#lang racket
;; Runs in a folder that files.test has prepared.
(require "show.rkt")

;; Racket's messages hold the whole path.
(define-syntax-rule (outcome body ...)
  (with-handlers ([exn:fail:filesystem? (lambda (fault) 'filesystem)]
                  [exn:fail:contract? (lambda (fault) 'contract)])
    body ...))
(define (contents path) (and (file-exists? path) (file->string path)))
(define (remove-file path) (when (file-exists? path) (delete-file path)))

(define writers
  (list (lambda (path mode)
          (let ([port (open-output-file path #:exists mode #:mode 'text)])
            (display 'new port)
            (close-output-port port)))
        (lambda (path mode) (call-with-output-file path (curry display 'new) #:exists mode))
        (lambda (path mode) (with-output-to-file path (lambda () (display 'new)) #:exists mode))
        (lambda (path mode) (display-to-file 'new path #:exists mode #:mode 'text))
        (lambda (path mode) (write-to-file 'new path #:exists mode #:mode 'binary))
        (lambda (path mode) (display-lines-to-file '(new) path #:separator "" #:exists mode))))

(for ([mode '(error append update can-update replace truncate must-truncate truncate/replace w r 5)])
  (printf "~a\n" mode)
  (for ([write-new writers])
    (define (try path) (outcome (write-new path mode) (contents path)))
    (remove-file "file")
    (define absent (try "file"))
    (display-to-file "old text" "file" #:exists 'truncate)
    (define reader (open-input-file "file"))
    (define present (try "file"))
    (printf "  ~s\n" (list absent present (port->string reader) (try "folder") (try "no/file")))
    (close-input-port reader)))

(define (through link mode)
  (display-to-file "old text" "target" #:exists 'truncate)
  (list (outcome (display-to-file 'new link #:exists mode) (contents link)) (contents "target")))
(show (through "link" 'truncate) (through "link" 'truncate/replace) (through "link" 'replace)
      (through "hard" 'truncate) (through "hard" 'replace)
      (through "dangling" 'error) (through "dangling" 'replace) (contents "missing"))

(for/list ([path '("file" "folder" "no/file")])
  (with-handlers ([exn:fail:filesystem? exn:fail:filesystem:exists?]) (open-output-file path)))

(show (outcome (open-input-file "folder")) (outcome (file->lines "folder"))
      (outcome (delete-file "folder")) (outcome (open-input-file "file" #:mode 'other))
      (outcome (open-output-file "other" #:mode 'other))
      (outcome (display-lines-to-file 5 "file" #:exists 'truncate))
      (outcome (call-with-output-file "file" 5 #:exists 'truncate))
      (outcome (with-output-to-file "file" 5 #:exists 'truncate))
      (file->lines "file" #:line-mode 'return #:mode 'text))

;; The first page of a process is not mapped, and nothing fits on the device.
(show (for/list ([reader (list read-char peek-char read-line read port->string (curry read-string 1))])
        (outcome (call-with-input-file "/proc/self/mem" reader)))
      (outcome (display-to-file "text" "full" #:exists 'append))
      (outcome (display-to-file (make-string 100000 #\a) "full" #:exists 'append)))

(for ([use (list delete-file file-exists? open-input-file file->string file->value
                 (lambda (path) (open-output-file path #:exists 'truncate)))])
  (writeln (list (outcome (use "file\0.bak")) (outcome (use "")) (outcome (use 'file)))))
(show (contents "file") (getenv "PATH\0x") (getenv "A=B") (getenv ""))

;; The end of a file is not final.
(define growing (open-input-file "file"))
(show (read-line growing) (read-line growing) (display-to-file "more" "file" #:exists 'append)
      (read-line growing) (close-input-port growing)
      (with-handlers ([exn:fail? (lambda (fault) 'closed)]) (read-char growing)))

(define nowhere (open-output-nowhere))
(show nowhere (open-output-nowhere 'elsewhere) (output-port? nowhere) (input-port? nowhere)
      (write 'text nowhere) (flush-output nowhere) (get-output-string nowhere)
      (close-output-port nowhere) (with-handlers ([exn:fail? (lambda (fault) 'closed)]) (write 'text nowhere))
      (length (for/list ([turn 5000]) (open-output-nowhere))))
